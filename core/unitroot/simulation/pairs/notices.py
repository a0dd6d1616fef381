"""The warnings of a screen that are about its pairs. `left` and `right` are their series."""

from collections.abc import Sequence

import numpy as np

from unitroot.data.members import in_words, named, quoted
from unitroot.kernels.compiler import Integers
from unitroot.models import Notice

_PAIRS_NAMED = 5


def _examples(ids: Sequence[str], left: Integers, right: Integers) -> str:
    shown = zip(left[:_PAIRS_NAMED], right[:_PAIRS_NAMED], strict=True)
    examples = in_words(f"{quoted(ids[a])} with {quoted(ids[b])}" for a, b in shown)
    return f"{len(left):,}, such as {examples}"


def inconsistent(ids: Sequence[str], left: Integers, right: Integers) -> list[Notice]:
    """Given the pairs found, strongest first. Two true partners of a series are a pair too."""
    count = len(ids)
    places = np.full((count, count), len(left), np.int32)
    places[left, right] = places[right, left] = np.arange(len(left))
    paired, strongest = places < len(left), places.argmin(axis=1)
    strangers = paired & ~(paired | np.eye(count, dtype=bool))[strongest]
    if not len(suspects := np.flatnonzero(strangers.any(axis=1))):
        return []
    message = (
        f"The partners found for {named(ids[place] for place in suspects.tolist())} are not all "
        "cointegrated with one another, as true ones would be. A noisy series pairs with "
        "unrelated ones more often than `adjust` allows for, so trust only the strongest pair "
        "of each of these."
    )
    return [Notice(code="inconsistent_pairs", message=message)]


def fitted_exactly(ids: Sequence[str], left: Integers, right: Integers) -> list[Notice]:
    if not len(left):
        return []
    message = (
        "Pairs that their lags and the deterministic terms fit exactly were left out: "
        f"{_examples(ids, left, right)}."
    )
    return [Notice(code="untested_pairs", message=message)]


def too_short(ids: Sequence[str], left: Integers, right: Integers, least: int) -> list[Notice]:
    if not len(left):
        return []
    message = (
        f"Pairs that share fewer than {least:,} dates (`min_overlap`), or too few for the test's "
        f"options, were left out: {_examples(ids, left, right)}."
    )
    return [Notice(code="short_overlap", message=message)]
