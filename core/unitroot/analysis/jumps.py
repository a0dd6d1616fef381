"""Moves, over one step or a few, that are far larger than all that a series does around them."""

from typing import NamedTuple

import numpy as np

from unitroot.kernels.compiler import Floats

# A jump is this many median changes for each root of its steps: six standard deviations.
_SIZE = 9
# And this share of the changes' sum of squares, without which it would not sway a test.
_SHARE = 0.15
# And this many of the changes nearby on either side, lest a volatile stretch pass for one.
_NEARBY, _NEARBY_SIZE = 6, 4
LONGEST_JUMP, _MOST_JUMPS = 5, 5


class Jump(NamedTuple):
    first: int
    last: int
    """The values that it arrives at; if it is undone, all that are out of line."""
    size: float
    is_undone: bool
    changes: list[int]
    """Which changes it is made of, with any that undo it."""


def _run(changes: Floats, at: int, least: float) -> range:
    """The changes around the one at `at` that go its way by at least `least`."""
    first, last, along = at, at, changes * np.sign(changes[at])
    while first and along[first - 1] > least and last - first + 1 < LONGEST_JUMP:
        first -= 1
    while last + 1 < len(changes) and along[last + 1] > least and last - first + 1 < LONGEST_JUMP:
        last += 1
    return range(first, last + 1)


def _largest(changes: Floats, typical: float) -> Jump | None:
    at = int(np.abs(changes).argmax())
    run = _run(changes, at, max(_SIZE / 2 * typical, abs(changes[at]) / _NEARBY_SIZE))
    size = float(changes[run].sum())
    if size**2 < len(run) * max((_SIZE * typical) ** 2, _SHARE * float(changes @ changes)):
        return None
    shares, start = changes / changes[at], max(run.start - _NEARBY, 0)
    back = start + int(shares[start : run.stop + _NEARBY].argmin())
    is_undone = bool(changes[back] / size < -0.5)
    if is_undone:
        shares[back] = 0.0
    sides = shares[start : run.start], shares[run.stop : run.stop + _NEARBY]
    if any(_NEARBY_SIZE**2 * (side @ side) > len(side) for side in sides):
        return None
    if not is_undone:
        return Jump(run.start + 1, run.stop, size, False, list(run))
    first, last = min(run.start, back), max(run.stop - 1, back)
    return Jump(first + 1, last, size if back > at else float(changes[back]), True, [*run, back])


def find_jumps(values: Floats) -> list[Jump]:
    """In order of time."""
    changes = values[1:] - values[:-1]
    # Medians are dear, and a jump stands out from the mean too.
    sizes = np.abs(changes - (values[-1] - values[0]) / len(changes))
    if sizes.max() * len(sizes) < _SIZE / 2 * sizes.sum():
        return []
    changes -= np.median(changes)
    typical, jumps = float(np.median(np.abs(changes))), list[Jump]()
    while typical and len(jumps) < _MOST_JUMPS and (jump := _largest(changes, typical)):
        jumps.append(jump)
        changes[jump.changes] = 0.0
    return sorted(jumps)


def without_jumps(values: Floats, jumps: list[Jump]) -> Floats:
    changes = np.diff(values, prepend=0.0)
    changes[[at + 1 for jump in jumps for at in jump.changes]] = np.median(changes)
    return changes.cumsum()
