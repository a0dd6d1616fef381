"""The functions of the tests in `methods/univariate/`."""
