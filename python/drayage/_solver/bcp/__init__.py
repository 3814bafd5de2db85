"""Branch, cut and price."""
