"""The REST service, its job workers and the command line."""
