"""The procedures of the size sweep, for the tests of one series at frequency zero."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, product

from unitroot import UnitRootError
from unitroot.data.sample import Shape
from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.methods import univariate
from unitroot.methods.breaks.zivot_andrews import ZIVOT_ANDREWS
from unitroot.methods.univariate.leybourne_mccabe import LEYBOURNE_MCCABE
from unitroot.parts.statistic import Options

TESTS = (*(test for test in univariate.TESTS if test is not LEYBOURNE_MCCABE), ZIVOT_ANDREWS)
# Most lie midway between simulated lengths; 23 and 49 are just past a step in lags or bandwidth.
LENGTHS = (15, 23, 37, 49, 62, 84, 117, 280, 555, 1040, 2000)
_SEVERAL_COVARIATES = ((2, 23), (3, 37), (2, 62), (3, 84), (5, 49), (2, 130))
_LAGS: list[Options] = [
    {"lags": 0},
    {"lags": 3},
    {"lag_method": "bic"},
    {"lag_method": "maic"},
    {"lag_method": "mbic", "min_lags": 1},
    {"lag_method": "t_stat"},
    {"max_lags": 4},
    {"lag_detrending": "own"},
]
_KERNELS: list[Options] = [
    {"bandwidth": 4},
    {"bandwidth_method": "andrews", "kernel": "quadratic_spectral"},
    {"bandwidth_method": "newey_west", "kernel": "parzen"},
    {"bandwidth_method": "schwert"},
]
_SWITCHES: list[Options] = [
    {},
    {"long_run_variance": "kernel"},
    {"long_run_variance": "ar"},
    {"correction": "kernel"},
]
_OTHERS: list[Options] = [
    {"long_run_variance": "ar_levels"},
    {"long_run_variance": "none"},
    {"cbar": -20.0},
    {"kappa": 4.0},
    {"detrending": "gls_u"},
    {"detrending": "recursive"},
    {"trim": 0.05},
    {"horizon": 8},
    {"covariate_lags": 1},
]


def _accepts(test: Declaration, options: Options) -> bool:
    try:
        test.options.parse(options)
    except UnitRootError:
        return False
    return True


def other_settings(test: Declaration) -> list[Options]:
    """Every listed setting that this test takes, with the switch that it needs."""
    found = []
    for options in _LAGS + _KERNELS + _OTHERS:
        working = [switch | options for switch in _SWITCHES if _accepts(test, switch | options)]
        found += working[:1]
    return found


def procedures(test: Declaration) -> Iterator[Procedure]:
    """The defaults in every model at every length; other settings at three lengths each.

    Forms take turns, as do the models of the other settings.
    """
    # The joint forms of `adf` each fit one model, and are in `validation.paper`.
    general = [form for form in test.options.choices("form") if not form.startswith("phi")]
    forms = cycle([{"form": form} for form in general] or [{}])
    planned = list(product(test.models(), LENGTHS))
    models, lengths = cycle(test.models()), cycle(LENGTHS[::3] + LENGTHS[1::3] + LENGTHS[2::3])
    for options, _ in product(other_settings(test), range(3)):
        planned.append((next(models) | options, next(lengths)))
    for options, nobs in planned:
        with suppress(UnitRootError):
            yield Procedure(test, test.options.parse(options | next(forms)), test.shape(nobs))
    if test.name == "elliott-jansson":
        for (covariates, nobs), model in zip(_SEVERAL_COVARIATES, cycle(test.models())):
            yield Procedure(test, test.options.parse(model), Shape(nobs, covariates))
