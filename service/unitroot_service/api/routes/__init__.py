"""The routes that answer directly. Jobs, files and the dashboard bring their own."""
