"""On random groups, no two fields of an answer disagree, and the columns' order is nothing."""

import numpy as np
import pytest

import unitroot
from tests.support.groups import codes
from tests.support.hard_groups import autoregressions, framed, patterns
from unitroot import analyze_cointegration, analyze_panel


def random_group(seed, count):
    """Members of any order, near the borders too, with any of the flaws."""
    rng = np.random.default_rng(seed)
    nobs = rng.choice([64, 100, 150])
    (shared,) = autoregressions(rng, 1, nobs) * rng.choice([0, 1, 2])
    roots, rows = rng.choice([0.3, 0.8, 0.9, 1, 1], 2), []
    for _ in range(count):
        row = autoregressions(rng, 1, nobs, rng.choice(roots))[0] + shared
        happens = rng.random(6) < 0.2 / np.sqrt(count)
        row = row.cumsum() if happens[0] else row
        row += happens[1] * patterns(rng, 1, nobs, 4, 3)[0]
        row[rng.integers(nobs)] += happens[2] * 40
        row[rng.integers(nobs) :] += happens[3] * 10
        rows.append(np.exp(row / np.ptp(row) * 3) if happens[4] else row * 10.0 ** rng.integers(3))
    return framed(rows, "QS"), rng


def check_what_both_share(analysis, frame):
    assert [member.id for member in analysis.members] == list(frame)
    assert analysis.summary.startswith(analysis.basis)
    done = {adjustment.code: adjustment.ids for adjustment in analysis.adjustments}
    assert ("logarithms_taken" in done) == (analysis.transform == "log")
    assert ("logarithms" in analysis.basis) == (analysis.transform == "log")
    assert ("trend_allowed_for" in done) == (analysis.trend == "ct") == ("trend" in analysis.basis)
    assert ("seasons_removed" in done) == ("patterns" in analysis.basis)
    assert analysis.period is None or "seasons_removed" in done
    spiky = tuple(member.id for member in analysis.members if member.replaced_outliers)
    assert done.get("outliers_replaced", ()) == spiky
    assert len(set(codes(analysis))) == len(analysis.warnings)
    assert all(step.result.level == analysis.level for step in analysis.steps)
    twice = [member.id for member in analysis.members if member.order_of_integration == 2]
    assert not twice or "second_unit_root" in codes(analysis)
    assert analysis.headline in str(analysis)
    assert set(analysis.to_frame()["finding"]) == {analysis.finding}
    again = type(analysis).model_validate_json(analysis.model_dump_json())
    assert again.model_dump() == analysis.model_dump()


def orders(analysis):
    return {member.id: member.order_of_integration for member in analysis.members}


@pytest.mark.parametrize("seed", range(40))
def test_cointegration(seed):
    frame, rng = random_group(seed, 2 + seed % 3)
    analysis = analyze_cointegration(frame)
    check_what_both_share(analysis, frame)
    finding, found = analysis.finding, set(orders(analysis).values())
    is_related = finding.startswith("cointegrated")
    assert is_related == bool(analysis.rank) == bool(analysis.spread) == bool(analysis.formula)
    assert is_related == (" are cointegrated" in analysis.summary.replace("changes may", ""))
    assert len(analysis.vectors) == (analysis.rank or 0)
    assert (analysis.rank is None) == (finding == "inconclusive")
    assert (analysis.shift is not None) == (finding == "cointegrated_with_break")
    decisive = [step.result for step in analysis.steps if step.decisive]
    if is_related:
        assert decisive[0].reject
        assert {orders(analysis)[name] for name in analysis.vectors[0]} == {1}
        assert analysis.rank < len(analysis.vectors[0])
        assert analysis.formula in analysis.summary
        assert len(analysis.spread.values) == analysis.nobs
    if finding == "not_cointegrated":
        assert not decisive[0].reject
        assert found in ({1}, {2})
    assert (finding == "all_stationary") == (found == {0})
    assert finding != "mixed_orders" or (len(found) > 1 and None not in found)

    shuffled = analyze_cointegration(frame[rng.permutation(frame.columns[::-1])])
    assert (shuffled.finding, shuffled.rank) == (finding, analysis.rank)
    assert orders(shuffled) == orders(analysis)
    if finding == "cointegrated":
        assert abs(shuffled.spread.z_score) == pytest.approx(abs(analysis.spread.z_score))


@pytest.mark.parametrize("seed", range(16))
def test_panel(seed):
    frame, rng = random_group(seed, 6)
    analysis = analyze_panel(frame, trend="c")
    check_what_both_share(analysis, frame)
    finding, listed = analysis.finding, [unit.id for unit in analysis.units]
    assert set(listed) == {name for name, order in orders(analysis).items() if order == 0}
    assert (finding == "all_stationary") == (len(listed) == 6)
    assert not listed or finding in ("some_stationary", "all_stationary")
    chances = [unit.adjusted_p_value for unit in analysis.units]
    assert chances == sorted(chances)
    assert max(chances, default=0) <= analysis.level
    dependence, pooled = (step.result for step in analysis.steps)
    assert pooled.test == ("cips" if dependence.reject else "fisher")
    assert finding != "unit_roots" or not pooled.reject
    assert finding != "some_stationary" or pooled.reject or listed

    shuffled = analyze_panel(frame[rng.permutation(frame.columns)], trend="c")
    assert (shuffled.finding, [unit.id for unit in shuffled.units]) == (finding, listed)
    assert shuffled.steps[-1].result.p_value == pytest.approx(pooled.p_value)


def test_a_member_alone_is_what_the_analysis_of_one_series_says():
    frame, _ = random_group(0, 4)
    for member in analyze_panel(frame, transform="never", trend="c").members:
        own = unitroot.analyze(frame[member.id], transform="never")
        assert (member.alone.verdict, member.alone.summary) == (own.verdict, own.summary)


@pytest.mark.parametrize("analyze", [analyze_cointegration, analyze_panel])
def test_a_plot_keeps_names_as_text(analyze):
    frame = framed(autoregressions(np.random.default_rng(0), 2, 100, 0.3))
    figure = analyze(frame.rename(columns={"s0": "<b>x</b>"})).plot()
    assert set(figure.data[0].x) == {"&lt;b&gt;x&lt;/b&gt;", "s1"}
