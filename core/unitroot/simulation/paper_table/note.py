"""The words around the table: its headings, and the note that states its settings."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from unitroot.inference.declaration import usual_conclusion
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import TESTS
from unitroot.results.paper_table import DISPUTED, UNSETTLED, TableSeries, TableTest
from unitroot.results.report import number, percent
from unitroot.results.test import TestResult
from unitroot.simulation.paper_table.order import finds_stationary

STARS = ((0.01, "***"), (0.05, "**"), (0.1, "*"))
_LONGEST_ACRONYM = 4

# An option that is not named here is stated as it is spelt in a request.
_WORDS: dict[str, Mapping[Any, str]] = {
    "trend": {
        "n": "no constant",
        "c": "a constant",
        "ct": "a constant and a trend",
        "ctt": "a constant and a quadratic trend",
    },
    "lag_method": {
        **{method: f"lags by {method.upper()}" for method in ("aic", "bic", "hq", "maic", "mbic")},
        "t_stat": "lags by the t-ratio of the last",
    },
    "kernel": {
        "bartlett": "Bartlett kernel",
        "parzen": "Parzen kernel",
        "quadratic_spectral": "quadratic spectral kernel",
    },
    "bandwidth_method": {
        "schwert": "Schwert's bandwidth",
        "newey_west": "Newey and West's bandwidth",
        "andrews": "Andrews' bandwidth",
    },
    "form": {"tau": ""},
    "long_run_variance": {"kernel": ""},
    "min_lags": {0: ""},
}
_PHRASES = {"lags": "lags fixed at {}", "max_lags": "at most {} lags", "bandwidth": "bandwidth {}"}
_ELSEWHERE = ("level", "inference", "missing", "transform", "difference", "outliers")
_INFERENCE = {
    "finite_sample": "simulated at each series' length with the same settings",
    "asymptotic": "asymptotic",
    "bootstrap": "from a sieve bootstrap",
}
_TREATMENTS = {
    "transform": {
        "log": "Series are in natural logarithms.",
        "log1p": "Each series y is taken as ln(1 + y).",
    },
    "missing": {"fill": "Gaps are filled in.", "zero": "Gaps count as zeros."},
    "outliers": {"replace": "Isolated spikes are filled in."},
}


def _headings(specs: Sequence[Spec]) -> list[str]:
    """A test that appears twice is told apart by the options that differ."""
    headings = []
    for spec in specs:
        is_acronym = len(spec.test) <= _LONGEST_ACRONYM
        name = spec.test.upper() if is_acronym else TESTS[spec.test].title
        own, alike = spec.model_dump(), [one.model_dump() for one in specs if one.test == spec.test]
        differing = ", ".join(
            value if isinstance(value, str) else f"{option}={number(value)}"
            for option, value in own.items()
            if any(other.get(option) != value for other in alike)
        )
        headings.append(f"{name} ({differing})" if differing else name)
    return headings


def _null(spec: Spec) -> str:
    """In the words of the test's own conclusion."""
    test = TESTS[spec.test]
    own = test.conclusion(spec, True) if test.conclusion else None
    rejection = own or usual_conclusion(test.hypothesis, True, spec.level)
    subject, is_rejected, _ = rejection.partition(" is rejected")
    if not is_rejected:
        return f"stars mean that {_uncapitalized(rejection.partition(' at the ')[0])}"
    return f"the null is {_uncapitalized(subject)}"


def _uncapitalized(words: str) -> str:
    return words[0].lower() + words[1:]


def _settings(spec: Spec, results: Sequence[TestResult]) -> Iterator[str]:
    """As the cells resolved them, which can differ from one series to the next."""
    seen: dict[str, dict[Any, None]] = {}
    for settings in [result.settings for result in results] or [spec.options()]:
        for option, value in settings.items():
            seen.setdefault(option, {})[value] = None
    for option in sorted(seen.keys() - set(_ELSEWHERE), key=lambda name: _place(name, seen)):
        values, words = list(seen[option]), _WORDS.get(option, {})
        if all(value in words for value in values):
            yield " or ".join(words[value] for value in values)
        else:
            yield _PHRASES.get(option, f"{option} {{}}").format(_spanned(values))


def _place(option: str, seen: Iterable[str]) -> int:
    return ["trend", "lag_method", "max_lags", *seen].index(option)


def _spanned(values: Sequence[Any]) -> str:
    if len(values) > 1 and not isinstance(values[0], str | bool):
        return f"{number(min(values))} to {number(max(values))}"
    return " or ".join(map(number, values))


def described(specs: Sequence[Spec], results: Sequence[Sequence[TestResult]]) -> list[TableTest]:
    """`results` are those of each test, less the cells that failed."""
    return [
        TableTest(
            test=spec.test,
            heading=heading,
            description=f"{heading}: {_null(spec)}; "
            f"{', '.join(filter(None, _settings(spec, own)))}".rstrip("; ")
            + ".",
        )
        for spec, heading, own in zip(specs, _headings(specs), results, strict=True)
    ]


def _p_values(tests: Sequence[TableTest], results: Sequence[Sequence[TestResult]]) -> str:
    users: dict[str, list[str]] = {}
    for test, own in zip(tests, results, strict=True):
        methods = Counter(_INFERENCE[result.inference.method] for result in own)
        if methods:
            users.setdefault(", or else ".join(dict(methods.most_common())), []).append(
                test.heading
            )
    kinds = [
        kind if len(users) == 1 else f"{kind} ({', '.join(headings)})"
        for kind, headings in users.items()
    ]
    return f"P-values are {'; '.join(kinds)}." if kinds else ""


def _order(rows: Sequence[TableSeries], results: Sequence[Sequence[TestResult]]) -> str:
    levels = {one.level for own in results for one in own[:1] if finds_stationary(one) is not None}
    if not levels:
        return "No cell bears on the order of integration."
    level = f"the {percent(levels.pop())} level" if len(levels) == 1 else "their own levels"
    sentence = (
        f"The order is the fewest differences at which most tests, at {level}, find the series "
        "stationary"
    )
    if any(row.label.endswith(DISPUTED) for row in rows):
        sentence += f"; {DISPUTED} marks dissent"
    if any(row.order is None for row in rows):
        sentence += f"; {UNSETTLED} means that they tie, or that these differences do not settle it"
    return f"{sentence}."


def note(
    tests: Sequence[TableTest],
    results: Sequence[Sequence[TestResult]],
    rows: Sequence[TableSeries],
    treatment: Mapping[str, Any],
) -> str:
    sentences = [
        "Each test's own null is rejected at 10% (*), 5% (**) or 1% (***).",
        "Lags, or else the bandwidth, are in parentheses.",
        *(words.get(treatment[option], "") for option, words in _TREATMENTS.items()),
        *(test.description for test in tests),
        _p_values(tests, results),
        _order(rows, results),
    ]
    return " ".join(filter(None, sentences))
