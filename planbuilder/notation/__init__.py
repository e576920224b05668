"""Internal. Symbols, numbers and formulas as styled text, in one language and one notation."""
