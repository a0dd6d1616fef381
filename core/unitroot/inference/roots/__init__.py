"""A confidence interval for the largest autoregressive root (Stock 1991)."""
