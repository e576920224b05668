"""Internal. Handouts and the explanatory note, retold from the sheets' exhibits and tables."""
