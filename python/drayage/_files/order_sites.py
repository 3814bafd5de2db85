"""Works out the sites from the rows that name them or give their coordinates."""

from collections.abc import Collection, Mapping, Sequence

from drayage._errors import InputError
from drayage._files.sheet import Entry, Sheet
from drayage._model.faults import suggestion
from drayage._model.site import Site

COORDINATES = ("x", "y", "lat", "lon")

_Position = tuple[tuple[str, float], ...]
_MOST_SUGGESTIONS = 20
# Two tables may round the same place differently. In degrees this is about 100 m.
_SAME_PLACE = 1e-3


def rows_by_site(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """The sites in the order in which they first appear, each with its rows.

    A row without a site shares one by its coordinates, or else has its own, named by its id.
    """
    named = [entry for entry in entries if "site" in entry.values]
    names = {_position(entry): entry.values["site"] for entry in reversed(named)}
    placed_names = {entry.values["site"] for entry in named if _position(entry)}
    rows: dict[str, list[Entry]] = {}
    for entry in entries:
        name, position = entry.values.get("site") or entry.values.get("id") or f"row {entry.row}", _position(entry)
        if "site" not in entry.values and position:
            is_taken = name in rows or name in placed_names
            name = names.setdefault(position, f"{name} (row {entry.row})" if is_taken else name)
        rows.setdefault(name, []).append(entry)
    return rows


def tell_branches_apart(entries: Sequence[Entry]) -> None:
    """A customer's name is no id: one customer may have several places."""
    names: dict[str, dict[_Position, str]] = {}
    for entry in entries:
        if "site" in entry.values and (position := _position(entry)):
            name = entry.values["site"]
            branches = names.setdefault(name, {position: name})
            entry.values["site"] = branches.setdefault(position, f"{name} (row {entry.row})")


def site_of(sheet: Sheet, name: str, entries: Sequence[Entry]) -> Site | None:
    """A site that appears several times needs its coordinates only once."""
    placed = [entry for entry in entries if _position(entry) and not sheet.is_faulty(entry.row, *COORDINATES)]
    first, *others = placed or entries[:1]
    for entry in others:
        if _position(entry) != _position(first):
            sheet.complain(entry.row, "site", f"{name!r} has other coordinates in row {first.row}")
    return sheet.build(Site, first.row, {"id": name, **dict(_position(first) if placed else ())})


def compare_positions(sheet: Sheet, listed: Site, entries: Sequence[Entry]) -> None:
    for entry in entries:
        pairs = [(value, getattr(listed, key)) for key, value in _position(entry)]
        if any(theirs is None or abs(theirs - own) > _SAME_PLACE for own, theirs in pairs):
            sheet.complain(entry.row, "site", f"{listed.id!r} has other coordinates in the table of sites")


def is_placed(entries: Sequence[Entry]) -> bool:
    return any(key in entry.cells for entry in entries for key in COORDINATES)


def require_columns_of_coordinates(keys: Collection[str | None], also: str = "") -> None:
    if not any({*pair} <= {*keys} for pair in (COORDINATES[:2], COORDINATES[2:])):
        raise InputError(f"needs the columns lat and lon, or x and y, {also}or travel times from the option matrix")


def require_coordinates(sheet: Sheet, rows: Mapping[str, Sequence[Entry]], listed: Sequence[str] | None = None) -> None:
    """`listed` are the names in the table of sites, if there is one."""
    on_globe = any("lat" in entry.cells for entry in sheet.entries) or "x" not in sheet.keys
    first, second = COORDINATES[2:] if on_globe else COORDINATES[:2]
    lost = {
        name: entries
        for name, entries in rows.items()
        if not any(first in entry.cells or second in entry.cells for entry in entries)
    }
    known = [*(listed or ()), *(name for name in rows if name not in lost)]
    for count, (name, [entry, *_]) in enumerate(lost.items()):
        hint = suggestion(name, known) if "site" in entry.cells and count < _MOST_SUGGESTIONS else ""
        if listed is None:
            sheet.complain(entry.row, first, f"the site {name!r} needs {first} and {second}{hint}")
        elif "site" in entry.cells:
            sheet.complain(entry.row, "site", f"unknown site {name!r}{hint or '; add it to the table of sites'}")
        else:
            sheet.complain(entry.row, "site", "is empty; name the customer's site")


def _position(entry: Entry) -> _Position:
    return tuple([(key, entry.values[key]) for key in COORDINATES if key in entry.values])
