"""A table as Markdown, LaTeX, CSV or a workbook. In each, whatever a user named stays text."""
