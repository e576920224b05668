"""Choosing scales, placing blocks and framing pages. Read `pages` first."""
