"""A seeded sample of each published table. `make reproduce` runs every cell."""

import math
import random
from dataclasses import replace

import pytest

from validation.reproduce.asymptotic_critical_values import is_the_papers_error
from validation.reproduce.cells import DATA, Comparison, Verdict, compare, read_rows
from validation.reproduce.designs import Estimate, ShippedLimit
from validation.reproduce.exact_limits import exact_quantile
from validation.reproduce.sources import published_tables

TABLES = published_tables()


def with_fewer_draws(cell):
    """As many as Elliott, Rothenberg and Stock used for their rejection rates."""
    return replace(cell, design=replace(cell.design, replications=5000))


def sample_of(table):
    rng = random.Random(table.title)
    if isinstance(table.cells[0].design, ShippedLimit):
        return table.cells
    # Tables with a lower share have known misses, so they need more cells to show anything.
    if table.required_share < 0.95:
        return [with_fewer_draws(cell) for cell in rng.sample(table.cells, 20)]
    design = rng.choice(table.cells).design
    cells = [cell for cell in table.cells if cell.design == design]
    return rng.sample(cells, min(len(cells), 5))


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.title)
def test_sampled_cells_match(table):
    verdict = Verdict(table, compare(sample_of(table)))
    misses = [
        (miss.cell.label, miss.cell.published, miss.ours.value)
        for miss in verdict.misses
        if not is_the_papers_error(miss)
    ]
    assert len(misses) <= round((1 - table.required_share) * len(verdict.comparisons)), misses


def test_no_published_value_is_left_out():
    # These are compared in the tests of their own families.
    families = ("break", "group", "relation", "seasonal")
    elsewhere = {"dickey_fuller_1981.csv", *(f"{one}_critical_values.csv" for one in families)}
    files = {path.name for path in DATA.glob("published/*.csv")} - elsewhere
    rows = sum(len(read_rows(f"published/{name}")) for name in files)
    # Schmidt and Phillips print six rates a row.
    further_columns = 5 * len(read_rows("published/schmidt_phillips_tables_2_4.csv"))
    asymptotic_powers, cadf_example = 3 * 2 * 5, 3
    cells = [cell for table in TABLES for cell in table.cells]
    simulated = [cell for cell in cells if not isinstance(cell.design, ShippedLimit)]
    assert len(simulated) == rows + further_columns + asymptotic_powers + cadf_example


@pytest.mark.parametrize(("wrong", "passed"), [(2, True), (3, False)])
def test_a_table_fails_below_its_share(wrong, passed):
    table = replace(TABLES[0], cells=TABLES[0].cells[:40])
    comparisons = [
        Comparison(cell, Estimate(cell.published * (1.07 if position < wrong else 1.03)))
        for position, cell in enumerate(table.cells)
    ]
    assert Verdict(table, comparisons).passed is passed


@pytest.mark.parametrize("probability", [0.01, 0.1])
def test_exact_limit_agrees_with_the_closed_form(probability):
    # ∫W² has the Laplace transform (cosh √(2s))^(−½), which inverts term by term.
    area = exact_quantile("msb", "c", probability) ** 2
    terms = (
        (-0.25) ** k * math.comb(2 * k, k) * math.erfc((4 * k + 1) / math.sqrt(8 * area))
        for k in range(5)
    )
    assert math.sqrt(2) * sum(terms) == pytest.approx(probability, rel=0.005)
