"""What to do with a series before modelling it: clean it, find its seasons, test it, advise."""
