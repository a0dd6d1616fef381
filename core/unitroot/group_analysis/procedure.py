"""What the library, a route, a command and a job need of either analysis."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, TypeVar

from unitroot.data.members import Member
from unitroot.group_analysis.looks import look_at, look_cost
from unitroot.group_analysis.options import GroupAnalysisOptions
from unitroot.methods.engine import Engine
from unitroot.results.analyses import SeriesAnalysis
from unitroot.results.group_findings import GroupAnalysis

Answer = TypeVar("Answer", bound=GroupAnalysis, covariant=True)

# A member may be looked at again on the group's scale, and is then treated and diagnosed.
_LOOKS_A_MEMBER = 2.5
# Fitting the length of a wave that no calendar names takes several times as long as all the rest.
_SECONDS_A_PERIOD = 0.012


class GroupProcedure(ABC, Generic[Answer]):
    @abstractmethod
    def checked(self, given: Sequence[Member], options: GroupAnalysisOptions) -> list[Member]:
        """The members that the other methods take, or a refusal."""

    @abstractmethod
    def tests_cost(self, lengths: Sequence[int], options: GroupAnalysisOptions) -> float:
        """That of the tests of the group, with the dearest remedies."""

    @abstractmethod
    def conclude(
        self,
        engine: Engine,
        members: Sequence[Member],
        alone: Sequence[SeriesAnalysis],
        options: GroupAnalysisOptions,
    ) -> Answer:
        """`alone` has each member's own analysis."""

    def cost(self, members: Sequence[Member], options: GroupAnalysisOptions) -> float:
        """The estimated seconds of one core, whatever the data turn out to call for."""
        lengths = [len(member.values) for member in members]
        looking = _LOOKS_A_MEMBER * sum(map(look_cost, members))
        looking += _SECONDS_A_PERIOD * len(members) * (options.period is None)
        return looking + self.tests_cost(lengths, options)

    def run(
        self,
        engine: Engine,
        members: Sequence[Member],
        options: GroupAnalysisOptions,
        track: Callable[[range], Iterable[int]] = iter,
    ) -> Answer:
        alone = look_at(engine, (members[place] for place in track(range(len(members)))), options)
        return self.conclude(engine, members, alone, options)
