"""Which requests the first release's clients can read back."""

import pytest

from unitroot_service.features.jobs.first_format import fits, without_newer_defaults

ADF = {"test": "adf", "trend": "ct", "lags": 2, "lag_method": None}
POWER = {"kind": "power", "tests": [ADF], "process": {"innovations": "t", "ar": [0.5]}}


def test_a_request_in_released_words_fits():
    assert fits(POWER)


@pytest.mark.parametrize(
    "change",
    [
        {"kind": "pairs"},
        {"tests": [ADF, {"test": "hegy"}]},
        {"tests": [ADF | {"inference": "auto"}]},
        {"tests": [ADF | {"lags": "auto"}]},
        {"tests": [{"test": "kpss", "inference": "bootstrap"}]},
        {"process": {"innovations": "cauchy"}},
        {"period": 4},
    ],
)
def test_a_newer_kind_test_word_or_option_does_not(change):
    assert not fits(POWER | change)


def test_newer_options_count_only_when_they_are_used():
    whole = {
        "period": None,
        "tests": [{"spikes": "keep", "lags": 2, "test": "adf"}],
        "kind": "power",
    }
    released = without_newer_defaults(whole, {"tests": [{"lags": 2}]})
    assert str(released) == str({"kind": "power", "tests": [{"test": "adf", "lags": 2}]})
    used = without_newer_defaults(whole, {"tests": [{"lags": 2, "spikes": "keep"}]})
    assert used["tests"][0]["spikes"] == "keep"
