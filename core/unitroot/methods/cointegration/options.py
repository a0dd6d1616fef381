"""The options that every test of cointegration has."""

from unitroot.inference.spec import Spec


class CointegrationSpec(Spec):
    trend: str
    """Each test gives it its own values."""
