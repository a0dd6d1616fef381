"""Our names for what statsmodels, arch and urca call otherwise, and for near misses."""

import difflib
from collections.abc import Collection

_LONGEST_NAME = 60
_CLOSE = 0.75

# A name can mean several things. The first that the test has is meant.
_OPTIONS = {
    "maxlag": ("max_lags", "bandwidth"),
    "autolag": ("lag_method",),
    "method": ("lag_method", "form"),
    "selectlags": ("lag_method",),
    "nlags": ("bandwidth", "lags"),
    "lags": ("bandwidth", "horizon"),
    "k_ar_diff": ("lags",),
    "regression": ("trend", "break_in", "degree"),
    "trend": ("break_in", "degree"),
    "model": ("trend", "break_in"),
    "det_order": ("trend",),
    "test_type": ("form",),
    "alpha": ("level",),
    "signif": ("level",),
    "reps": ("replications",),
    "random_state": ("seed",),
    "rng": ("seed",),
    "exog": ("covariates",),
    "m": ("period",),
    "x": ("series",),
    "y": ("series",),
}
_NOTES = {
    ("maxlag", "max_lags"): "A fixed count is `lags`.",
    ("autolag", "lag_method"): "For no search, give `lags`.",
    ("nlags", "bandwidth"): "Its rule is `bandwidth_method`.",
}
_TESTS = {
    "adfuller": "adf",
    "urdf": "adf",
    "phillipsperron": "pp",
    "urpp": "pp",
    "urkpss": "kpss",
    "urers": "dfgls",
    "ursp": "schmidt-phillips",
    "urza": "zivot-andrews",
    "coint": "engle-granger",
    "cointjohansen": "johansen",
    "cajo": "johansen",
    "capo": "phillips-ouliaris",
}


def option_hint(name: str, known: Collection[str]) -> str | None:
    """The end of a sentence that refuses `name`, if one of the `known` options was meant."""
    ours = next((option for option in _OPTIONS.get(name, ()) if option in known), None)
    if ours:
        return f"here it is called `{ours}`. {_NOTES.get((name, ours), '')}".rstrip()
    close = _closest(name, known)
    return close and f"did you mean `{close}`?"


def meant_test(name: str, known: Collection[str]) -> str | None:
    """The one of the `known` tests or functions that was meant, as `known` spells it."""
    by_letters = {_letters(test): test for test in known}
    letters = _letters(name)
    letters = _letters(_TESTS.get(letters, letters))
    return by_letters.get(_closest(letters, by_letters) or "")


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name[:_LONGEST_NAME].lower()))


def _closest(name: str, known: Collection[str]) -> str | None:
    return next(iter(difflib.get_close_matches(name[:_LONGEST_NAME], known, 1, _CLOSE)), None)
