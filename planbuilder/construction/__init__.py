"""A construction as data, and the notation in which it is written down.

Read `record` first. `formulas` and `symbols` are its parts; `notation` and `arithmetic` turn them
into styled `text` in one language. Nothing here knows a mechanism.
"""
