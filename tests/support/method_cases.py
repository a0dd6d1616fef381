"""Series and options for checks that run over every test in the catalogue."""

import zlib

import numpy as np
import pytest

import unitroot
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods import catalogue, univariate
from unitroot.methods.catalogue import procedure_for

# The tests that any series of ten values can take with default options. The other families
# have checks of their own.
TESTS = {
    name: test
    for name, test in catalogue.TESTS.items()
    if (test in univariate.TESTS and name != "leybourne-mccabe") or name == "zivot-andrews"
}
every_test = pytest.mark.parametrize("test", TESTS)

# The values to try for options that are not plain enumerations.
_VALUES = {
    "bandwidth": (0, 1, 9),
    "cbar": (-2.0, -18.0),
    "covariate_lags": (0, 1, 3),
    "covariate_leads": (0, 2),
    "covariate_trend": ("n", "c", "ct"),
    "degree": (1, 2, 3, 4),
    "horizon": (2, 3, 7),
    "kappa": (0.0, 0.5, 4.0),
    "lag_detrending": ("ols", "own"),
    "lags": (0, 1, 5),
    "max_lags": (2, 6),
    "min_lags": (1, 2),
    "sample_lags": (6, 7),
    "trim": (0.0, 0.1, 0.3),
}
_DECISION_OPTIONS = ("test", "level", "inference", "replications", "seed", "period", "regression")


def generator(*labels):
    """A random stream that is the same in every run, and differs between labels."""
    return np.random.default_rng(zlib.crc32(repr(labels).encode()))


def walk(length=100):
    return generator("walk").standard_normal(length).cumsum()


def covariates_for(test, length, count=1):
    """The `covariates` keyword, for the tests that need it."""
    if not TESTS[test].takes_covariates:
        return {}
    return {"covariates": generator("covariates").standard_normal((count, length))}


def run(test, series, **options):
    """Call the library function of a test."""
    function = getattr(unitroot, test.replace("-", "_"))
    return function(series, **covariates_for(test, len(series)) | options)


def refusal(test, series, **options):
    with pytest.raises(unitroot.UnitRootError) as raised:
        run(test, series, **options)
    return raised.value


def evaluate(test, series, covariates=None, **options):
    """The statistics alone, which need no null table."""
    spec = TESTS[test].options.parse(options)
    sample = prepare(series, SeriesOptions(), covariates=covariates).sample
    return procedure_for(spec, sample.shape).evaluate(sample)


def warning_codes(result):
    return {warning.code for warning in result.warnings}


def option_values(test):
    """Every option that shapes the statistic, with the values to try."""
    kind = TESTS[test]
    names = [name for name in kind.options.model_fields if name not in _DECISION_OPTIONS]
    return {name: kind.options.choices(name) or _VALUES[name] for name in names}


def _accepts(test, options):
    try:
        TESTS[test].options.parse(options)
    except unitroot.UnitRootError:
        return False
    return True


def _completed(test, required, rng):
    """`required`, among random other options that do not contradict it."""
    singles = [{name: value} for name, values in option_values(test).items() for value in values]
    singles = list(rng.permutation(singles))
    # Some options apply only beside another, as `kernel` does beside `long_run_variance`.
    options = next(
        single | required for single in [{}, *singles] if _accepts(test, single | required)
    )
    for single in singles[: len(singles) // 3]:
        if _accepts(test, single | options):
            options = single | options
    return options


def option_sets(test, repeats=1):
    """The defaults, then each value of each option in `repeats` random settings."""
    rng = generator("options", test)
    return [{}] + [
        _completed(test, {name: value}, rng)
        for name, choices in option_values(test).items()
        for value in choices
        for _ in range(repeats)
    ]


def forms(test):
    """Each with the `trend` that it needs, if the default will not do."""
    each = [{"form": form} for form in TESTS[test].options.choices("form")] or [{}]
    return [form if _accepts(test, form) else form | {"trend": "ct"} for form in each]
