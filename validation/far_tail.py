"""The far tail of the tests of a pair: `python -m validation.far_tail`.

A screen of two million pairs decides on p-values near 1e-8, while the tables end at 1e-4. This
finds the statistic at which each p-value is reported, and measures its true chance in two ways:
by counting in a long simulation of a cheap procedure, and by importance sampling.
"""

import sys
from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from unitroot.api.calls import ENGINE
from unitroot.data.sample import Sample, Shape
from unitroot.inference.procedure import Procedure
from unitroot.inference.tabulation import block_sizes, seed_of
from unitroot.kernels.compiler import Floats
from unitroot.kernels.draws import accumulate, generator, normals
from unitroot.methods.groups import GROUP_TESTS
from validation.markdown import table

LEVELS = (1e-3, 1e-4, 1e-5, 1e-6, 1e-8)
# The true chance may be this many times the reported one, or that many times smaller.
ALLOWANCE = 2.0
# Beyond this the weighted draws are too noisy to fail on, and are only shown.
_RAREST_JUDGED = 1e-6
# Each with its draws.
COUNTED = (
    (("engle-granger", {"lags": 0}, 30), 30_000_000),
    (("engle-granger", {}, 50), 10_000_000),
)
# On shorter series a few huge weights carry the tail, and the estimates are worthless.
WEIGHTED = (
    *(("engle-granger", {}, nobs) for nobs in (250, 500, 1000)),
    *(("phillips-ouliaris", {"form": form}, 500) for form in ("zt", "za", "pu", "pz")),
    *(("johansen", {"trend": "rc", "form": form}, 500) for form in ("trace", "max_eigenvalue")),
)
_ANGLES = np.linspace(0, np.pi, 160, endpoint=False)
# −T·ln ρ of the spreads that are drawn. With 0 among them, no weight is above their number.
_REVERSIONS = np.array([0.0, 15, 28, 42, 60])

Draws = Iterator[tuple[Sample, Floats]]


def pair_procedure(name: str, options: dict, nobs: int) -> Procedure:
    test = GROUP_TESTS[name]
    return Procedure(test, test.options.parse(options), Shape(nobs, 0, 2))


def plain_draws(rng: np.random.Generator, draws: int, nobs: int) -> Draws:
    for rows in block_sizes(draws, 2 * nobs):
        yield Sample(normals(rng, 2 * rows, nobs, 1.0).reshape(rows, 2, nobs)), np.ones(rows)


def _likelihood_ratios(pairs: Floats, gammas: Floats) -> Floats:
    """Of two random walks, against the even mixture over angles and rates of reversion."""
    levels, changes = pairs[:, :, :-1], np.diff(pairs)
    directions = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
    squares = (directions[:, np.newaxis] * directions).reshape(4, -1)
    products, areas = (
        (levels @ other.transpose(0, 2, 1)).reshape(-1, 4) @ squares for other in (changes, levels)
    )
    moved, summed = changes.sum(axis=2) @ directions, levels.sum(axis=2) @ directions
    total = np.zeros(len(pairs))
    for gamma in gammas:
        variance = _intercept_variance(gamma)
        widening = 1 + changes.shape[2] * variance
        logs = gamma * products - gamma**2 / 2 * areas
        logs += (moved - gamma * summed) ** 2 * variance / (2 * widening)
        total += np.exp(logs).mean(axis=1) / np.sqrt(widening)
    return len(gammas) / total


def _intercept_variance(gamma: float) -> float:
    """Puts the start about three standard deviations from the mean, as extreme t-ratios have it."""
    return -4 * gamma


def weighted_draws(rng: np.random.Generator, draws: int, nobs: int) -> Draws:
    """Pairs with Δsₜ = a + γ·sₜ₋₁ + εₜ along a random direction s, weighted to stand for walks."""
    gammas = np.expm1(-_REVERSIONS / nobs)
    for rows in block_sizes(draws // len(gammas), 2 * nobs):
        for gamma in gammas:
            shocks = normals(rng, rows, nobs, 0.0)
            shocks += rng.normal(0, np.sqrt(abs(_intercept_variance(gamma))), (rows, 1))
            shocks[:, 0] = 0
            spread, walk = (
                accumulate(shocks, 1 + gamma, np.zeros(rows)),
                normals(rng, rows, nobs, 1.0),
            )
            walk -= walk[:, :1].copy()
            angles = rng.choice(_ANGLES, (rows, 1))
            cosine, sine = np.cos(angles), np.sin(angles)
            pairs = np.stack([cosine * spread - sine * walk, sine * spread + cosine * walk], axis=1)
            yield Sample(pairs), _likelihood_ratios(pairs, gammas)


def thresholds(procedure: Procedure) -> Floats:
    """The statistics whose reported p-values are `LEVELS`."""
    null = ENGINE.group_runner(procedure.spec, procedure.shape).null()[0]
    (start,) = (critical.value for critical in null.critical_values([0.05]))
    return np.array(
        [
            brentq(lambda x, level=level: np.log(null.p_value(x) / level), start, 100 * start)
            for level in LEVELS
        ]
    )


def true_over_reported(procedure: Procedure, draws: Draws) -> tuple[Floats, Floats]:
    """At each of `LEVELS`, with its standard error."""
    sign = 1 if procedure.tail == "upper" else -1
    bounds, sums, count = sign * thresholds(procedure), np.zeros((2, len(LEVELS))), 0
    for sample, weights in draws:
        statistics = sign * procedure.evaluate(sample).statistics[procedure.form]
        far = statistics >= bounds[0]
        sums += [weights[far], weights[far] ** 2] @ (statistics[far, np.newaxis] >= bounds)
        count += len(weights)
    return sums[0] / count / LEVELS, np.sqrt(sums[1]) / count / LEVELS


def main() -> None:
    runs = [(case, plain_draws, draws) for case, draws in COUNTED]
    runs += [(case, weighted_draws, 40_000) for case in WEIGHTED]
    rows, misses = [], 0
    for (name, options, nobs), method, count in runs:
        procedure, rng = pair_procedure(name, options, nobs), generator(seed_of("far tail"), nobs)
        ratios, errors = true_over_reported(procedure, method(rng, count, nobs))
        # A count says nothing where it expects fewer than ten.
        is_known = [method is weighted_draws or level * count >= 10 for level in LEVELS]
        cells = [
            f"{ratio:.2f} ± {error:.2f}" if known else ""
            for ratio, error, known in zip(ratios, errors, is_known, strict=True)
        ]
        judged = ratios[np.array(is_known) & (np.array(LEVELS) >= _RAREST_JUDGED)]
        misses += (np.abs(np.log(judged)) > np.log(ALLOWANCE)).sum()
        spelled = "".join(f", {option} {value}" for option, value in options.items())
        how = f"{count:,} {'weighted' if method is weighted_draws else 'plain'}"
        rows.append([f"`{name}`{spelled}", str(nobs), how, *cells])
    print(table(["Procedure", "T", "Draws", *(f"{level:.0e}" for level in LEVELS)], rows))
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
