"""A whole class at once: task sheets, answer keys and a summary. Read `batch` first."""
