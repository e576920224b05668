"""Internal. From a project file to a frozen, checked model. Knows nothing of geometry."""
