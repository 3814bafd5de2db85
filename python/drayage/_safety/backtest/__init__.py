"""Whether the stated risks come true on observed days that the fit has not seen."""
