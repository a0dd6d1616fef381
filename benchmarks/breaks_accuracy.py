"""How often the analysis names a break or a bubble, and how often the tests are misled."""

import numpy as np

import unitroot
from tests.support import real_series
from tests.support.breaks import with_bubbles
from tests.support.real_series import autoregression

_SERIES, _LENGTHS = 1000, (50, 100, 250)
_WALKS, _WALK_LENGTHS = 2000, (20, 50, 100, 250, 1000)
_SHIFTED_WALKS, _DRAWS = 2000, 199


def _troubled(kind, order):
    return lambda rng, nobs: kind(rng, nobs, order, 1)


def _since_a_break(rng, nobs):
    return (np.arange(1, nobs + 1) - round(rng.uniform(0.25, 0.75) * nobs)).clip(0)


def _new_level(size, root):
    def draw(rng, nobs):
        noise = autoregression(rng.standard_normal(nobs), root)
        return noise + size * np.sign(_since_a_break(rng, nobs))

    return draw


def _new_slope(rng, nobs):
    return autoregression(rng.standard_normal(nobs), 0.3) + 25 * _since_a_break(rng, nobs) / nobs


def _bubble(rng, nobs):
    first, length = round(rng.uniform(0.3, 0.7) * nobs), nobs // 5
    return with_bubbles(rng, nobs, [(first, first + length)], root=2 ** (1 / length))


KINDS = {
    "Stationary": _troubled(real_series.clean, 0),
    "Walk, MA(−0.7) errors": _troubled(real_series.moving_average, 1),
    "Walk, variance shift": _troubled(real_series.variance_shift, 1),
    "Stationary, variance shift": _troubled(real_series.variance_shift, 0),
    "Walk, spikes": _troubled(real_series.spikes, 1),
    "Stationary, spikes": _troubled(real_series.spikes, 0),
    "Walk, GARCH": _troubled(real_series.garch, 1),
    "Noise, level up by 2σ": _new_level(2, 0),
    "AR(0.3), level up by 4σ": _new_level(4, 0.3),
    "AR(0.3), new slope": _new_slope,
    "Walk, jump of 15σ": _new_level(15, 1),
    "Walk, bubble that doubles it": _bubble,
}


def _shares(block):
    """With `likely_break`, said to be stationary around it, and with `likely_explosive`."""
    rows = []
    for row in unitroot.analyze_many(block).results:
        codes = {warning.code for warning in row.analysis.warnings}
        is_stationary = "around a shift" in row.analysis.summary
        rows.append(["likely_break" in codes, is_stationary, "likely_explosive" in codes])
    return np.mean(rows, axis=0)


def accounts(rng):
    print("| Series | T | `likely_break` | Stationary around it | `likely_explosive` |")
    print("|---|---|---|---|---|")
    cells = [("Walk", _troubled(real_series.clean, 1), _WALK_LENGTHS, _WALKS)]
    cells += [(name, draw, _LENGTHS, _SERIES) for name, draw in KINDS.items()]
    for name, draw, lengths, count in cells:
        shares = np.array([_shares([draw(rng, nobs) for _ in range(count)]) for nobs in lengths])
        columns = (", ".join(f"{share:.1%}" for share in column) for column in shares.T)
        print(f"| {name} | {', '.join(map(str, lengths))} | {' | '.join(columns)} |", flush=True)


def false_bubbles(rng):
    print(f"\nWalks whose errors triple halfway, at the 5% level, with {_DRAWS} draws:\n")
    print("| Test | T | What triples | Table | `auto` |\n|---|---|---|---|---|")
    for test in (unitroot.sadf, unitroot.gsadf):
        for nobs in (100, 200):
            for name, factor in (("variance", 3**0.5), ("standard deviation", 3)):
                sizes = np.repeat([1, factor], nobs // 2)
                walks = (sizes * rng.standard_normal((_SHIFTED_WALKS, nobs))).cumsum(axis=1)
                table = np.mean([test(y).reject for y in walks])
                auto = np.mean(
                    [
                        test(y, inference="auto", replications=_DRAWS, seed=seed).reject
                        for seed, y in enumerate(walks)
                    ]
                )
                print(f"| `{test.__name__}` | {nobs} | {name} | {table:.1%} | {auto:.1%} |")


def persistence(rng):
    series = autoregression(rng.standard_normal((_WALKS, 150)), 0.8)[:, 50:]
    print("\n`leybourne-mccabe` on a stationary AR(0.8), T = 100, at the 5% level:")
    for estimator in ("ml", "two_stage"):
        rate = np.mean([unitroot.leybourne_mccabe(y, estimator=estimator).reject for y in series])
        print(f"  `{estimator}` rejects {rate:.1%}")


def main() -> None:
    accounts(np.random.default_rng(4))
    false_bubbles(np.random.default_rng(5))
    persistence(np.random.default_rng(6))


if __name__ == "__main__":
    main()
