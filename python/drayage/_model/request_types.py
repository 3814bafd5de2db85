"""The ten types of request, and the plain visit."""

from typing import Literal, NamedTuple

Content = Literal["import", "export", "empty"]


class RequestType(NamedTuple):
    """What happens at a stop: the box that the truck gives up, and the one that it has instead."""

    long_name: str
    """The name that may be written instead of the short code, such as "import-drop"."""
    special: bool
    """Whether the load never rides with another loaded container."""
    gives: Content | None
    """The container that the truck must bring and no longer has afterwards, or None."""
    gets: Content | None
    """The container that the truck has gained when it leaves, or None."""


REQUEST_TYPES = {
    "VISIT": RequestType("visit", False, None, None),
    "PE": RequestType("empty-pickup", False, None, "empty"),
    "DE": RequestType("empty-drop", False, "empty", None),
    "PLO": RequestType("export-pickup", False, None, "export"),
    "PLS": RequestType("export-pickup", True, None, "export"),
    "DLO": RequestType("import-drop", False, "import", None),
    "DLS": RequestType("import-drop", True, "import", None),
    "PLSWO": RequestType("export-live", False, "empty", "export"),
    "PLSWS": RequestType("export-live", True, "empty", "export"),
    "DLSWO": RequestType("import-live", False, "import", "empty"),
    "DLSWS": RequestType("import-live", True, "import", "empty"),
}

# This finds the short code by the long name and by whether the load is special.
SHORT_CODES = {(kind.long_name, kind.special): code for code, kind in REQUEST_TYPES.items()}
