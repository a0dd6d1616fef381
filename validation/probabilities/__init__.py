"""The population behind the analysis's probabilities, and the fit of their weights."""
