"""Monte Carlo studies, cut into chunks that can run anywhere and in any order."""
