"""The table that a paper prints: a batch at each difference, each series' order, and a note."""
