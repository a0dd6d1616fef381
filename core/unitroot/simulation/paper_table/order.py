"""The order that a row of the table shows. It follows from the row's own cells alone."""

from collections.abc import Mapping, Sequence

from unitroot.inference.declaration import usual_conclusion
from unitroot.results.paper_table import DISPUTED, UNSETTLED, TableSeries
from unitroot.results.test import TestResult


def finds_stationary(result: TestResult) -> bool | None:
    """`None` from a test that concludes something else: on seasons, bubbles, drift or memory."""
    usual = usual_conclusion(result.null_hypothesis, result.reject, result.level)
    if result.null_hypothesis == "random_walk" or not result.conclusion.startswith(usual):
        return None
    return result.reject == (result.null_hypothesis == "unit_root")


def _first_stationary(votes: Mapping[int, Sequence[bool]]) -> int | None:
    """A series has order d if it is stationary at d differences, and is not at one fewer."""
    leads = {difference: 2 * sum(cast) - len(cast) for difference, cast in votes.items()}
    order = min((difference for difference, lead in leads.items() if lead > 0), default=None)
    return order if not order or leads.get(order - 1, 0) < 0 else None


def order_of(name: str, results: Mapping[int, Sequence[TestResult]]) -> TableSeries:
    """`results` are those at each difference, less the cells that failed."""
    votes = {
        difference: [vote for vote in map(finds_stationary, tested) if vote is not None]
        for difference, tested in results.items()
    }
    order = _first_stationary(votes)
    if order is None:
        return TableSeries(id=name, order=None, unanimous=False, label=UNSETTLED)
    agree = all(vote == (times >= order) for times, cast in votes.items() for vote in cast)
    label = f"I({order}){'' if agree else DISPUTED}"
    return TableSeries(id=name, order=order, unanimous=agree, label=label)
