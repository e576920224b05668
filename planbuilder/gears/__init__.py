"""Internal. Involute spur gears and gear trains. Lengths are the wheels' own, in millimetres."""
