"""Internal. The numbers of each topic, as JSON and as tables. Knows nothing of millimetres."""
