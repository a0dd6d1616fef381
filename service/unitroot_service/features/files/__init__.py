"""Series that arrive as a file."""
