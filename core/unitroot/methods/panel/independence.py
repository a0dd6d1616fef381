"""Running the tests that assume independent units, which ask `cd` whether they are."""

import math

from unitroot.data.group import Group
from unitroot.data.sample import Outcome, Sample
from unitroot.data.series import MIN_LENGTH
from unitroot.inference.groups import Price
from unitroot.inference.plan import NullTables
from unitroot.inference.procedure import Procedure
from unitroot.inference.runner import Reference
from unitroot.methods.panel.cd import CD, CdSpec
from unitroot.methods.panel.runner import Findings, PanelRunner
from unitroot.models import Notice


def _dependent(statistic: float, p_value: float, procedure: Procedure) -> Notice:
    caveat = "`demean` cures that only if" if procedure.spec.get("demean") else "`demean` helps if"
    return Notice(
        code="cross_section_dependence",
        message=f"The series move together (`cd` is {statistic:.3g}, p = {p_value:.2g}), and this "
        f"test assumes that they are independent, so it rejects too often. {caveat} one factor "
        "moves all of them equally. Use `cips`, which allows for a common factor.",
    )


def _unchecked(reason: str) -> Findings:
    message = (
        f"This test assumes independent series, and `cd` could not check that, since {reason}. "
        "If they move together, it rejects too often."
    )
    return {"cd": None, "cd_p_value": None}, [Notice(code="dependence_unchecked", message=message)]


class IndependentUnitsRunner(PanelRunner):
    def _cd(self, group: Group) -> Procedure | None:
        """With its default lags, whose tables are shipped, on the dates that all units share."""
        if group.overlap.shape[1] < MIN_LENGTH:
            return None
        spec = CdSpec(trend="ct" if self.procedure.statistic.terms == 2 else "c")
        return Procedure(CD, spec, Sample(group.overlap[None]).shape)

    def price(self, group: Group) -> Price:
        price, cd = super().price(group), self._cd(group)
        return price._replace(computing=price.computing + (cd.statistic.cost() if cd else 0))

    def findings(self, group: Group, outcome: Outcome, reference: Reference) -> Findings:
        if (cd := self._cd(group)) is None:
            return _unchecked(f"they share fewer than {MIN_LENGTH} dates")
        statistic = cd.evaluate(Sample(group.overlap[None])).statistics[None].item()
        if not math.isfinite(statistic):
            return _unchecked("its lags fit a series exactly")
        p_value = NullTables(cd, self.source).null().p_value(statistic)
        rejects = p_value <= cd.spec.level
        notices = [_dependent(statistic, p_value, self.procedure)] if rejects else []
        return {"cd": statistic, "cd_p_value": p_value}, notices
