"""What each type of request does to a truck's load, and which loads are allowed."""

# What leaves the truck and what comes on: an empty, or an ordinary or special import or export.
EXCHANGES = {
    "VISIT": (None, None),
    "PE": (None, "empty"),
    "DE": ("empty", None),
    "PLO": (None, "export"),
    "PLS": (None, "special export"),
    "DLO": ("import", None),
    "DLS": ("special import", None),
    "PLSWO": ("empty", "export"),
    "PLSWS": ("empty", "special export"),
    "DLSWO": ("import", "empty"),
    "DLSWS": ("special import", "empty"),
}


def fits(load, slots):
    """Whether these boxes can ride together. Each begins with its content and its size."""
    full = [content for content, *_ in load if content != "empty"]
    has_special = any(content.startswith("special") for content in full)
    return sum(size for _, size, *_ in load) <= 20 * slots and not (has_special and len(full) > 1)
