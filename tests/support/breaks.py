"""Series and shortcuts for the tests of breaks and bubbles."""

import json
from pathlib import Path

import numpy as np

import unitroot
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods.catalogue import TESTS, procedure_for

DATA = Path(__file__).parents[1] / "data"
REFERENCE = json.loads((DATA / "break_results.json").read_text())
NILE = np.array(REFERENCE["series"]["Nile"], float)
NILE_YEARS = [str(year) for year in range(1871, 1971)]

# Each test, with the options that it cannot do without.
REQUIRED = {
    "gsadf": {},
    "lee-strazicich": {},
    "leybourne-mccabe": {},
    "perron": {"break_after": 5},
    "sadf": {},
}


def run(test, series, **options):
    return getattr(unitroot, test.replace("-", "_"))(series, **REQUIRED[test] | options)


def procedure(test, nobs, **options):
    spec = TESTS[test].options.parse(REQUIRED[test] | options)
    return procedure_for(spec, TESTS[test].shape(nobs))


def evaluate(test, series, **options):
    """The outcome and its statistic, which need no null table."""
    made = procedure(test, len(series), **options)
    outcome = made.evaluate(prepare(series, SeriesOptions()).sample)
    return outcome, outcome.statistics[made.form].item()


def with_bubbles(rng, nobs, stretches, root=1.06):
    """A walk from 100 that explodes from each `first` to `last`, counting from 1, and falls."""
    y = 100 + rng.standard_normal(nobs).cumsum()
    for first, last in stretches:
        y[first - 1 : last] += 100 * (root ** np.arange(1, last - first + 2) - 1)
    return y
