"""From what callers bring to checked series, and what can be seen in them."""
