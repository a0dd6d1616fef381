"""Formats that libraries read, in a child process. It imports little else, to start quickly."""
