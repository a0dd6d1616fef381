"""Breaks and explosive stretches in a power study's process."""

import numpy as np
import pytest

import unitroot
from unitroot.kernels.draws import generator
from unitroot.simulation.process import Process

BUBBLE = {"start": 0.3, "end": 0.5, "root": 1.06, "collapse": True}


def test_the_series_follow_their_recursion():
    process = Process.parse(
        {
            "initial_value": 5.0,
            "breaks": [{"fraction": 0.29, "level": 4.0}, {"fraction": 0.8, "slope": -0.5}],
            "explosive": [
                {"start": 0.0, "end": 0.1, "root": 1.2},
                BUBBLE,
                {"start": 0.5, "end": 0.6, "root": 1.1},
            ],
        }
    )
    errors = process.draw_errors(generator(1), 3, 100, 0, with_covariate=False)
    for shocks, found in zip(errors.values, process.series(errors, 0.9), strict=True):
        u = [5.0]
        for t, shock in enumerate(shocks, 1):
            root = 1.2 if t <= 10 else 1.06 if 30 < t <= 50 else 1.1 if 50 < t <= 60 else 0.9
            u.append(root * u[30 if t == 51 else -1] + shock)
        t = np.arange(1, 101)
        expected = u[1:] + 4 * (t > 29) - 0.5 * np.maximum(t - 80, 0)
        np.testing.assert_allclose(found / found[0], expected / expected[0])


def test_a_process_without_them_is_stored_as_before():
    assert not {"breaks", "explosive"} & Process().model_dump().keys()


def rates(tests, rho, process, **fields):
    study = unitroot.power_study(
        tests, nobs=100, rho=[rho], process=process, replications=1000, seed=1, **fields
    )
    return [row.rejection_rate for row in study.rows]


@pytest.mark.parametrize("size_adjusted", [False, True])
def test_a_bubble_is_seen_and_is_no_part_of_the_null(size_adjusted):
    process = {"initial_value": 50.0, "explosive": [BUBBLE]}
    assert min(rates(["gsadf", "sadf"], 1, process, size_adjusted=size_adjusted)) > 0.9


def test_a_break_hides_stationarity_from_all_but_the_tests_that_allow_for_it():
    tests = ["adf", {"test": "perron", "break_after": 50}, "lee-strazicich"]
    adf, known, unknown = rates(tests, 0.5, {"breaks": [{"fraction": 0.5, "level": 10.0}]})
    assert adf < 0.05
    assert known > unknown > 0.7


@pytest.mark.parametrize(
    ("explosive", "field"),
    [
        ([{"start": 0.5, "end": 0.4, "root": 1.1}], ("process", "explosive", 0, "end")),
        ([BUBBLE, BUBBLE], ("process", "explosive")),
        ([{"start": 0.1, "root": 1.5}], ("process", "explosive", 0)),
        ([{"start": 0.101, "end": 0.102, "root": 1.5}], ("process", "explosive", 0)),
    ],
)
def test_stretches_that_cannot_be_drawn_are_refused(explosive, field):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        rates(["sadf"], 1, {"explosive": explosive})
    assert refusal.value.field == field


def test_a_study_has_no_dates_to_place_a_break_by():
    with pytest.raises(unitroot.UnitRootError) as refusal:
        rates([{"test": "perron", "break_after_date": "1929"}], 1, {})
    assert refusal.value.field == ("tests", 0, "break_after_date")
