"""Internal. One construction, graph or table to one scaled block. Knows nothing of the page."""
