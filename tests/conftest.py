from support.browser import browser, show, visit

__all__ = ["browser", "show", "visit"]
