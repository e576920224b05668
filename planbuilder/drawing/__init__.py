"""Lines and lettering in millimetres, y up, from single strokes to finished files.

Read `shapes`, then `sketch`. `views` draw figures, `layout` puts them on pages, and `export`
writes those.
"""
