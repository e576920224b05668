"""Internal. Choosing scales, packing blocks and framing pages. Knows no file formats."""
