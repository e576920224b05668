"""The sheets of GOST 2.301, as they lie: width and height in millimetres."""

PAPERS = {"A4": (210.0, 297.0), "A3": (420.0, 297.0), "A2": (594.0, 420.0), "A1": (841.0, 594.0)}
