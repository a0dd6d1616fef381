"""The screen of all pairs."""

from typing import Any

from unitroot.api.calls import ENGINE
from unitroot.api.progress import progress
from unitroot.api.specs import spec_of
from unitroot.api.types import Column, NamedTest
from unitroot.data.frames import members_of
from unitroot.errors import UnitRootError
from unitroot.results.pairs import PairsResult
from unitroot.simulation.pairs import PairsOptions, Screen, prepare_members


def pairs(
    series: Any,
    test: NamedTest | None = "engle-granger",
    *,
    dates: Column | None = None,
    **options: Any,
) -> PairsResult:
    """Test every pair of series for cointegration, and list the best.

    Parameters
    ----------
    series : data frame, 2-D array, mapping or list
        From 2 to 2,000 series.
    test : str or mapping
        A cointegration test's name, or its name and options, such as
        `{"test": "engle-granger", "trend": "ct"}`.
    dates : array_like, optional
        A label for each row. By default, a pandas index or a frame's one column of dates.

    Returns
    -------
    PairsResult
        Its `rows` have each pair's p-values, hedge ratio and half-life, strongest first.
    """
    unknown = {
        name: options.pop(name) for name in [*options] if name not in PairsOptions.model_fields
    }
    screen = PairsOptions.parse(options | {"test": None if test is None else spec_of(test)})
    _refuse_unknown(screen, unknown)
    group = prepare_members(members_of(series, dates), screen)
    with progress("Pairs") as track:
        return Screen(screen, group.shape.nobs, ENGINE).run(group, track)


def _refuse_unknown(options: PairsOptions, unknown: dict[str, Any]) -> None:
    """Most are options of the test, given as they would be to its own function."""
    own = type(options.test).model_fields
    if name := next((name for name in unknown if name in own), None):
        raise UnitRootError(
            "invalid_request",
            f"`{name}` is an option of the test, so it goes inside `test`: "
            f'{{"test": "{options.test.test}", "{name}": …}}.',
            (name,),
        )
    PairsOptions.parse(unknown, own)
