"""Rolling tests and monitors, of one series or many."""
