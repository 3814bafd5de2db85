"""Decides which of the orders' cells are kept as typed, for the outputs."""

from drayage._files.sheet import Entry
from drayage._files.site_table import SiteTable
from drayage._files.trade_sheet import TradeSheet
from drayage._model.account import Account

# These are keys of a request, whose headers may also mean something else. Where one binds, it is no detail.
_KEYS = ("needs", "windows", "street_turn")


class Details:
    """A sheet that was written for us keeps the columns that do not have our names. An export gets all of its own
    back, unless they are ours to the letter.
    """

    def __init__(self, sheet: TradeSheet, listed: SiteTable | None) -> None:
        self._sheet, self._listed = sheet, listed
        keys = zip(sheet.names, sheet.keys, strict=True)
        self._kept = {name: None for name, key in keys if key is None or (sheet.is_export and name != key)}
        bound = (name for key in _KEYS for name in sheet.headers_of(key) if name in sheet.used)
        self._bound = set() if sheet.is_export else set(bound)

    def of(self, order: Entry) -> dict[str, str]:
        sheet, site = self._sheet, order.values["site"]
        if sheet.is_export:
            details = {
                name: text for name, text in sheet.typed(order).items() if name in self._kept or name in order.extras
            }
        else:
            details = {name: text for name, text in order.extras.items() if not self._is_bound(name, order)}
        of_site = self._listed.details(site) if self._listed and site in self._listed.places.rows else {}
        return details | {f"{name} (site)" if name in sheet.names else name: text for name, text in of_site.items()}

    def account(self) -> Account:
        """Only an export's empty columns come back, so that its table can be pasted as it is."""
        sheet = self._sheet
        headers = [name for name in self._kept if sheet.is_export and (sheet.is_titled(name) or sheet.column(name))]
        understood = self._kept.keys() & sheet.used.keys() - sheet.carried.keys()
        return Account(headers=tuple(headers), understood=frozenset(understood))

    def _is_bound(self, name: str, order: Entry) -> bool:
        return name in self._bound and order.row not in self._sheet.carried.get(name, ())
