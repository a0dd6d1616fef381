"""The error that stops a command before it has started."""


class StartupError(Exception):
    """Something the operator must mend. The message names the cause and the remedy."""
