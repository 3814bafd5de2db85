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


def pool(request):
    """Empties may stand in for each other if this is the same. One that allows no street turn is alone in its pool."""
    return request.size, request.line, request.equipment, None if request.street_turn else request.id


def fits(load, slots):
    """Whether these boxes can ride together. Each begins with its content and its size."""
    full = [content for content, *_ in load if content != "empty"]
    has_special = any(content.startswith("special") for content in full)
    return sum(2 if size > 20 else 1 for _, size, *_ in load) <= slots and not (has_special and len(full) > 1)
