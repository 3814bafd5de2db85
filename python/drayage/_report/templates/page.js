"use strict";
const all = (selector) => [...document.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const map = byId("map");
document.body.classList.add("live");

// Pointing at a truck picks it out on the map and the timeline; a click keeps it so.
let chosen = null;
function highlight(truck) {
  for (const element of all(".lit")) element.classList.remove("lit");
  for (const element of all(`[data-truck="${truck}"]`)) element.classList.add("lit");
  map.classList.toggle("focused", Boolean(truck));
}
const truckAt = (event) => event.target.closest("[data-truck]")?.dataset.truck;
byId("board").addEventListener("pointerover", (event) => highlight(truckAt(event) ?? chosen));
byId("board").addEventListener("focusin", (event) => highlight(truckAt(event) ?? chosen));
byId("board").addEventListener("pointerleave", () => highlight(chosen));
byId("board").addEventListener("click", (event) => {
  if (dragged || event.target.closest("button, input, a")) return;
  chosen = truckAt(event) === chosen ? null : truckAt(event);
  highlight(chosen);
  document.querySelector(".row.lit")?.scrollIntoView({ block: "nearest" });
});

{% include "filter.js" %}

const view = map.viewBox.baseVal;
const whole = { width: view.width, height: view.height };
function look(x, y, scale) {
  view.width = whole.width * scale;
  view.height = whole.height * scale;
  view.x = Math.max(0, Math.min(x, whole.width - view.width));
  view.y = Math.max(0, Math.min(y, whole.height - view.height));
  map.style.setProperty("--scale", scale);
  map.classList.toggle("zoomed", scale < 1);
}
function zoom(factor) {
  const scale = Math.max(1 / 64, Math.min(1, view.width / whole.width / factor));
  look(view.x + (view.width - whole.width * scale) / 2, view.y + (view.height - whole.height * scale) / 2, scale);
}
byId("zoom-in").addEventListener("click", () => zoom(2));
byId("zoom-out").addEventListener("click", () => zoom(1 / 2));
let dragged = false;
byId("board").addEventListener("pointerdown", () => (dragged = false));
map.addEventListener("pointermove", (event) => {
  if (!event.buttons || view.width === whole.width) return;
  dragged = true;
  const step = 1 / map.getScreenCTM().a;
  look(view.x - event.movementX * step, view.y - event.movementY * step, view.width / whole.width);
});

byId("print-all").addEventListener("click", () => print());
for (const button of all(".print-one")) {
  button.addEventListener("click", () => {
    button.closest(".sheet").classList.add("alone");
    print();
  });
}
addEventListener("afterprint", () => document.querySelector(".alone")?.classList.remove("alone"));
