"""Branch, cut and price. Every lower bound comes from here."""
