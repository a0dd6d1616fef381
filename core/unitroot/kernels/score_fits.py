"""The Lee-Strazicich regression at pairs of break dates, each in a time that does not grow with T.

Time counts from 1. x is Δy less its mean, and Y its partial sums; both are zero outside 2…T. The
`edges` 0, b₁, b₂ and T cut time into three segments; with one break, b₁ is 0 and the first is left
out. The residual u is x less its segment's mean, and 0 just after an edge. So its partial sums S
are Y less a broken line, and all its cross-products follow from those of x, from running sums of
Y, and from S near the edges. The innermost loops run across pairs of dates, and vectorise.
"""

import numpy as np

from unitroot.kernels.compiler import Floats, Integers, helper
from unitroot.kernels.vectors import dot, fill

# Cross-products that cancel to this share of their scale have lost half their digits.
SMALLEST_PIVOT = 1e-7

# (T, lags, the first segment in use, whether slopes break too)
Model = tuple[int, int, int, bool]


@helper
def running_sums(y: Floats, lags: int, x: Floats, sums: Floats, products: Floats) -> None:
    """Yₜ at `sums[0, lags + t]`; the sums of Y, tY and Y² before t; and Σxₜxₜ₋ₕ."""
    length = len(y)
    drift = (y[-1] - y[0]) / (length - 1)
    fill(x, 0.0)
    fill(sums[0], 0.0)
    sums[1, 0] = sums[2, 0] = sums[3, 0] = 0.0
    for t in range(2, length + 1):
        x[t] = y[t - 1] - y[t - 2] - drift
        sums[0, lags + t] = sums[0, lags + t - 1] + x[t]
    for t in range(length + 1):
        level = sums[0, lags + t]
        sums[1, t + 1] = sums[1, t] + level
        sums[2, t + 1] = sums[2, t] + t * level
        sums[3, t + 1] = sums[3, t] + level * level
    for gap in range(lags + 1):
        products[gap] = dot(x[gap:], x)


@helper
def near_edges(model: Model, edges: Integers, levels: Floats, near: Floats, means: Floats) -> None:
    """Y (`near[0]`) and S (`near[1]`) from k before each edge to k + 1 after, and the means of x.

    `means[a]` is that of the segment before edge a.
    """
    length, k, first, slopes = model
    lanes, raw, sums = edges.shape[1], near[0], near[1]
    for a in range(4):
        for d in range(2 * k + 2):
            if 0 < a < 3:
                for lane in range(lanes):
                    raw[a, d, lane] = levels[np.uint64(edges[a, lane] + d)]
            else:
                fill(raw[a, d], levels[edges[a, 0] + d])
    one, after_one, two, after_two = raw[1, k], raw[1, k + 1], raw[2, k], raw[2, k + 1]
    for a in range(5):
        fill(means[a], 0.0)
    for a in range(first, 3):
        mean, start, end = means[a + 1], raw[a, k + 1], raw[a + 1, k]
        if slopes:
            for lane in range(lanes):
                mean[lane] = (end[lane] - start[lane]) / (edges[a + 1, lane] - edges[a, lane] - 1)
        else:
            share = 1.0 / (length - 3 + first)
            for lane in range(lanes):
                mean[lane] = (one[lane] - after_one[lane] + two[lane] - after_two[lane]) * share
    for a in range(first, 4):
        for d in range(2 * k + 2):
            result, level = sums[a, d], raw[a, d]
            if (a == first and d <= k + 1) or (a == 3 and d >= k):
                fill(result, 0.0)
                continue
            for lane in range(lanes):
                t, b1, b2 = edges[a, lane] + d - k, edges[1, lane], edges[2, lane]
                line = means[1, lane] * max(min(t, b1) - 1, 0)
                line += means[2, lane] * max(min(t, b2) - b1 - 1, 0)
                line += means[3, lane] * max(min(t, length) - b2 - 1, 0)
                line += (after_one[lane] - one[lane]) * (t > b1)
                line += (after_two[lane] - two[lane]) * (t > b2)
                result[lane] = level[lane] - line


@helper
def _add_product(target: Floats, sign: float, left: Floats, right: Floats) -> None:
    for lane in range(len(target)):
        target[lane] += sign * left[lane] * right[lane]


@helper
def _subtract(left: Floats, right: Floats, result: Floats) -> None:
    for lane in range(len(result)):
        result[lane] = left[lane] - right[lane]


@helper
def cross_products(
    model: Model, products: Floats, near: Floats, means: Floats, matrix: Floats, work: Floats
) -> None:
    """Over t = k + 2…T, all but ΣS². The columns are uₜ₋ₖ…uₜ₋₁, uₜ and Sₜ₋₁."""
    _, k, first, _ = model
    raw, sums, head, tail, lanes = near[0], near[1], work[0], work[1], matrix.shape[2]
    for j in range(k + 1):
        _subtract(sums[first, 2 * k + 1 - j], sums[first, 2 * k - j], head[j])
        _subtract(sums[3, k - j], sums[3, k - j - 1] if j < k else sums[3, 0], tail[j])
    for gap in range(k + 1):
        # Summing by parts leaves a term for each jump of what was taken off x.
        product = matrix[k - gap, k]
        fill(product, products[gap])
        for a in range(first, 4):
            for lane in range(lanes):
                jump = raw[a, k + 1, lane] - raw[a, k, lane]
                into = raw[a, k - gap, lane] + sums[a, k + gap, lane]
                out = raw[a, k + 1 - gap, lane] + sums[a, k + 1 + gap, lane]
                product[lane] += (jump - means[a, lane]) * into + (means[a + 1, lane] - jump) * out
        for j in range(k - gap):
            _add_product(product, -1.0, head[j], head[j + gap])
        for j in range(k - gap):
            known, unknown = matrix[k - gap - j, k - j], matrix[k - gap - j - 1, k - j - 1]
            for lane in range(lanes):
                ends = head[j, lane] * head[j + gap, lane] - tail[j, lane] * tail[j + gap, lane]
                unknown[lane] = known[lane] + ends
    start, squares = sums[first, 2 * k + 1], matrix[k, k]
    for lane in range(lanes):
        matrix[k, k + 1, lane] = -0.5 * (start[lane] * start[lane] + squares[lane])
    for j in range(k):
        known, unknown, product = matrix[k - j, k + 1], matrix[k - j - 1, k + 1], matrix[k - j, k]
        for lane in range(lanes):
            unknown[lane] = known[lane] + product[lane] + start[lane] * head[j, lane]


@helper
def _downdate(matrix: Floats, size: int, vector: Floats, weights: Floats, scratch: Floats) -> None:
    for i in range(size):
        for lane in range(len(weights)):
            scratch[lane] = weights[lane] * vector[i, lane]
        for j in range(i, size):
            _add_product(matrix[i, j], -1.0, scratch, vector[j])


@helper
def _segment(
    count: float, low: float, offset: float, mean: float, spans: tuple[float, float, float]
) -> tuple[float, float]:
    """ΣS and ΣS² over `count` times from `low`, where Sₜ = Yₜ − `offset` − `mean`·(t − `low`)."""
    plain, timed, squares = spans
    line, timed = offset + 0.5 * mean * (count - 1), timed - (low + 0.5 * (count - 1)) * plain
    tilt = mean * count * (count * count - 1) * (1 / 12)
    squares += line * (count * line - 2 * plain) + mean * (tilt - 2 * timed)
    return plain - count * line, squares


@helper
def _spans(running: Floats, low: int, high: int) -> tuple[float, float, float]:
    start, end = np.uint64(low), np.uint64(high)
    return (
        running[1, end] - running[1, start],
        running[2, end] - running[2, start],
        running[3, end] - running[3, start],
    )


@helper
def partial_out_dummies(
    model: Model,
    edges: Integers,
    running: Floats,
    near: Floats,
    means: Floats,
    matrix: Floats,
    work: Floats,
) -> None:
    """Drop the row after each break, take out the means, and fill in ΣS²."""
    length, k, first, slopes = model
    raw, sums, vector, spans, lanes = near[0], near[1], work[0], work[1], matrix.shape[2]
    weights, scratch, squares = work[2, 0], work[2, 1], matrix[k + 1, k + 1]
    for a in range(first + 1, 3):
        for j in range(k):  # u is 0 in that row itself.
            _subtract(sums[a, j + 1], sums[a, j], vector[j])
            for i in range(j + 1):
                _add_product(matrix[i, j], -1.0, vector[i], vector[j])
            _add_product(matrix[j, k + 1], -1.0, vector[j], sums[a, k])
    fill(squares, 0.0)
    for a in range(first, 3):
        skip = k + 1 if a == first else 1
        for j in range(k + 2 if slopes or a == first else 0):
            fill(vector[j], 0.0)
        for j in range(k + 1):
            for lane in range(lanes):
                vector[j, lane] += sums[a + 1, j, lane] - sums[a, skip + j, lane]
        for lane in range(lanes):
            found = _spans(running, edges[a, lane] + skip, edges[a + 1, lane])
            spans[0, lane], spans[1, lane], spans[2, lane] = found
        for lane in range(lanes):
            low, mean = edges[a, lane] + skip, means[a + 1, lane]
            count = float(edges[a + 1, lane] - low)
            offset = raw[a, k + skip, lane] - sums[a, k + skip, lane]
            found = (spans[0, lane], spans[1, lane], spans[2, lane])
            plain, squared = _segment(count, float(low), offset, mean, found)
            squares[lane] += squared
            vector[k + 1, lane] += plain
            weights[lane] = 1.0 / count
        if slopes:
            _downdate(matrix, k + 2, vector, weights, scratch)
    if not slopes:
        fill(weights, 1.0 / (length - k - 3 + first))
        _downdate(matrix, k + 2, vector, weights, scratch)


@helper
def score_pairs(k: int, matrix: Floats, floors: tuple[float, float], work: Floats) -> None:
    """τ·|τ| over the degrees of freedom, in `work[0]`; NaN where too many digits were lost."""
    scores, multiple, inverse = work[0], work[1], work[2]
    fill(scores, 0.0)
    for j in range(k):
        pivots = matrix[j, j]
        for lane in range(len(scores)):
            inverse[lane] = 1.0 / pivots[lane] if pivots[lane] > floors[0] else np.nan
        for i in range(j + 1, k + 2):
            for lane in range(len(scores)):
                multiple[lane] = matrix[j, i, lane] * inverse[lane]
            for column in range(i, k + 2):
                _add_product(matrix[i, column], -1.0, multiple, matrix[j, column])
    response, cross, spread = matrix[k, k], matrix[k, k + 1], matrix[k + 1, k + 1]
    for lane in range(len(scores)):
        left = response[lane] * spread[lane] - cross[lane] * cross[lane]
        is_sound = (spread[lane] > floors[1]) & (left > floors[0] * spread[lane])
        scores[lane] = cross[lane] * abs(cross[lane]) / left if is_sound else np.nan


@helper
def score_without_lags(
    model: Model, pair: tuple[int, int], running: Floats, total: float, scores: Floats
) -> None:
    """All the steps above in one loop, for the usual case: one b₁, and b₂ from `pair` on.

    ΣSₜ₋₁uₜ is then −Σu²/2. `total` is Σx².
    """
    (length, _, first, slopes), (b1, earliest) = model, pair
    at, after = running[0, earliest:], running[0, earliest + 1 :]
    plains, timeds, squareds = running[1, earliest:], running[2, earliest:], running[3, earliest:]
    one, after_one, n1, n = running[0, b1], running[0, b1 + 1], max(b1 - 1, 0), length - 3 + first
    early, (plain, timed, squared) = _spans(running, 1, 1 + n1), _spans(running, 0, b1 + 1)
    late, jump_one, share1 = _spans(running, 0, length), after_one - one, 1 / max(n1, 1)
    floors = (SMALLEST_PIVOT * total, SMALLEST_PIVOT * late[2])
    for lane in range(len(scores)):
        b2, two, after_two = float(earliest + lane), at[lane], after[lane]
        n2, n3, jump_two = b2 - b1 - 1, length - b2 - 1, after_two - two
        if slopes:
            inverse = 1 / (n2 * n3)
            share2, share3 = n3 * inverse, n2 * inverse
            m1, m2, m3 = one * share1, (two - after_one) * share2, -after_two * share3
        else:
            m1 = m2 = m3 = -(jump_one + jump_two) * (1 / n)
            share2 = share3 = 0.0
        middle = (plains[lane] - plain, timeds[lane] - timed, squareds[lane] - squared)
        rest = (
            late[0] - plains[lane] - two,
            late[1] - timeds[lane] - b2 * two,
            late[2] - squareds[lane] - two * two,
        )
        s1, q1 = _segment(n1, 1.0, 0.0, m1, early)
        s2, q2 = _segment(n2, b1 + 1.0, m1 * n1 + jump_one, m2, middle)
        s3, q3 = _segment(n3, b2 + 1.0, -m3 * n3, m3, rest)
        centres = s1 * s1 * share1 + s2 * s2 * share2 + s3 * s3 * share3
        spread = q1 + q2 + q3 - (centres if slopes else (s1 + s2 + s3) ** 2 * (1 / n))
        response = total - jump_one**2 - jump_two**2 - n1 * m1**2 - n2 * m2**2 - n3 * m3**2
        left = 4 * spread - response
        is_sound = (spread > floors[1]) & (response * left > 4 * floors[0] * spread)
        scores[lane] = -response / left if is_sound else np.nan
