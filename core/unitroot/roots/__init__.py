"""A confidence interval for the largest autoregressive root (Stock 1991)."""

from unitroot.roots.interval import RootInterval, RootOptions, estimate_root, root_cost

__all__ = ["RootInterval", "RootOptions", "estimate_root", "root_cost"]
