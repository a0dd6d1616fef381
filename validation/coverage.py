"""How often the interval of `long-memory` covers d: `python -m validation.coverage`."""

import numpy as np

from unitroot.api.calls import ENGINE
from unitroot.data.sample import Shape
from unitroot.inference.procedure import Procedure
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.simulate import block_sizes, seed_of
from unitroot.kernels.draws import generator
from unitroot.methods.memory.long_memory import LONG_MEMORY
from unitroot.methods.memory.statistic import FractionalNoise
from unitroot.methods.memory.tables import Intervals

# Most lie between the orders that the tables were simulated at.
ORDERS = (-0.4, 0.0, 0.15, 0.33, 0.45, 0.55, 0.65, 0.78, 0.93, 1.0, 1.3, 1.8)
ROWS = (
    {},
    {"trend": "ct"},
    {"bandwidth": 10},
    {"form": "lw"},
    {"form": "gph"},
    {"inference": "asymptotic"},
)
DRAWS = 5000


def coverage(procedure: Procedure, order: float, draws: int) -> float:
    """On fresh fractional noise of this order."""
    rng = generator(seed_of(f"coverage|{procedure.spec.model_dump()}|{order}"))
    tables = TabulatedNull(procedure, ENGINE.source)
    intervals, noise = Intervals(tables), FractionalNoise(order=order)
    covered = 0
    for rows in block_sizes(draws, procedure.shape.nobs):
        outcome = procedure.evaluate(noise.draw(rng, rows, procedure.shape, None))
        lower, upper = np.transpose([*map(intervals.around, outcome.statistics[procedure.form])])
        covered += int(((lower <= order) & (order <= upper)).sum())
    return covered / draws


def main() -> None:
    print(f"| Options | {' | '.join(f'{order:g}' for order in ORDERS)} |")
    print("|---" * (len(ORDERS) + 1) + "|")
    for options in ROWS:
        procedure = Procedure(LONG_MEMORY, LONG_MEMORY.options.parse(options), Shape(100))
        label = ", ".join(f"`{name}: {value}`" for name, value in options.items()) or "Defaults"
        rates = (f"{100 * coverage(procedure, order, DRAWS):.1f}" for order in ORDERS)
        print(f"| {label} | {' | '.join(rates)} |", flush=True)


if __name__ == "__main__":
    main()
