// The filter ignores case, accents and punctuation.
const wordsIn = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
const spaced = (text) => ` ${wordsIn(text).join(" ")} `;
const joined = (text) => wordsIn(text).join("");

function textsIn(element) {
  const texts = [];
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.parentElement.closest("h2, .text, .slot")) texts.push(node.data);
  }
  return texts;
}

// Whole words come first, so that "truck 1" does not bring trucks 10 to 19. Failing that, any part of a word will do.
let entries = null;
function matching(wanted) {
  entries ??= all(".sheet h2, p.about, tbody, .change").map((element) => {
    const texts = textsIn(element);
    return { element, forms: [texts.map(spaced).join("|"), texts.map(joined).join("|")] };
  });
  const needles = [spaced(wanted), joined(wanted)];
  const hits = needles.map((needle, form) => entries.filter((entry) => entry.forms[form].includes(needle)));
  return new Set(hits.find((found) => found.length)?.map((entry) => entry.element));
}

function sayWhatIsShown(wanted) {
  const lists = { trucks: ".sheet", unserved: "#unserved tbody", changes: ".change" };
  const counts = Object.entries(lists)
    .filter(([, list]) => all(list).length)
    .map(([noun, list]) => `${noun} ${all(`${list}:not(.unmatched)`).length} of ${all(list).length}`);
  byId("found").textContent = `Only “${wanted}”: ${counts.join(", ")}. Totals are for the whole day.`;
  const sheets = all(".sheet:not(.unmatched)");
  for (const sheet of sheets.length <= 3 ? sheets : []) {
    const link = Object.assign(document.createElement("a"), { href: `#${sheet.id}` });
    link.textContent = document.querySelector(`.row[data-truck="${sheet.dataset.truck}"] a`).textContent;
    byId("found").append(" ", link);
  }
}

byId("find").addEventListener("input", (event) => {
  for (const element of all(".matched, .unmatched")) element.classList.remove("matched", "unmatched");
  byId("found").textContent = "";
  const wanted = event.target.value.trim();
  if (!joined(wanted)) return;
  const hits = matching(wanted);
  for (const hit of hits) hit.classList.add("matched");
  // A sheet is shown whole or not at all, as a driver must never get half a route.
  const trucks = new Set([...hits].map((hit) => hit.closest(".sheet")?.dataset.truck));
  for (const element of all("[data-truck]")) element.classList.toggle("unmatched", !trucks.has(element.dataset.truck));
  for (const line of all("#unserved tbody, .change")) line.classList.toggle("unmatched", !hits.has(line));
  for (const list of all("#unserved, #changes:has(.change)")) list.classList.toggle("unmatched", !list.querySelector(".matched"));
  sayWhatIsShown(wanted);
});
