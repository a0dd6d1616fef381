"""The procedures of the size sweep, for the seasonal tests."""

from collections.abc import Iterator
from itertools import cycle, product

from unitroot.inference.declaration import Declaration
from unitroot.inference.procedure import Procedure
from unitroot.methods import seasonal
from unitroot.parts.statistic import Options

TESTS = seasonal.TESTS
# In cycles. None is whole, since the tables must serve every remainder.
CYCLES = (3.6, 5.3, 9.9, 27.3, 70.7)
# Between the longest table and the limit.
LONG = 1500
_LAGS: list[Options] = [{"lags": 0}, {"lags": 2}, {"lag_method": "bic"}, {"lag_method": "t_stat"}]
_OTHERS: dict[str, list[Options]] = {
    "hegy": [*_LAGS, {"seasonal_dummies": False}, {"trend": "ct", "max_lags": 2}],
    "canova-hansen": [{"bandwidth": 0}, {"bandwidth": 5, "trend": "ct"}, {"lagged_level": True}],
    "ocsb": _LAGS,
}
_OTHER_SHAPES = ((4, 45), (12, 100), (2, 31), (5, 58), (7, 150), (24, 130))


def _forms(test: Declaration, period: int, turn: int) -> list[Options]:
    forms: list[Options] = [{"form": form} for form in test.options.choices("form")]
    if period % 2:
        forms = [form for form in forms if form["form"] != "pi"]
    if pairs := (period - 1) // 2:
        harmonic = {"harmonic": 1 + turn % pairs}
        return [form | harmonic if form["form"] == "pair" else form for form in forms] or [{}]
    return [form for form in forms if form["form"] != "pair"] or [{}]


def procedures(test: Declaration) -> Iterator[Procedure]:
    """The defaults in every shipped model at six lengths; other settings at two periods each.

    Forms and harmonics take turns.
    """
    planned = [
        (model, nobs)
        for model in test.models()
        for nobs in (*(round(cycles * model["period"]) for cycles in CYCLES), LONG)
    ]
    others = product(_OTHERS[test.name], range(2))
    for (options, _), (period, nobs) in zip(others, cycle(_OTHER_SHAPES)):
        planned.append((options | {"period": period}, nobs))
    for turn, (options, nobs) in enumerate(planned):
        forms = _forms(test, options["period"], turn)
        spec = test.options.parse(options | forms[turn % len(forms)])
        yield Procedure(test, spec, test.shape(nobs))
