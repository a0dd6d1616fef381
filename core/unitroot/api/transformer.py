"""The analysis and its recipe as a transformer for scikit-learn, which it does not need."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np

from unitroot.analysis.options import AnalysisMissing, AnalysisOptions, AnalysisTransform
from unitroot.analysis.verdict import analyze_series
from unitroot.api.calls import ENGINE
from unitroot.data.arrays import as_floats
from unitroot.data.frames import members_of, one_series
from unitroot.data.members import Member, named, quoted
from unitroot.data.series import Outliers
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.recipes.recipe import Recipe, Stretch, like
from unitroot.results.analysis import Analysis

_PARAMETERS = ("period", "scale", "outliers", "missing", "level")


class _Fitted:
    """One series' recipe, and its values, which are the history of whatever follows them."""

    def __init__(self, recipe: Recipe, member: Member) -> None:
        self._recipe, self._known = recipe, recipe.placed(member.values, member.dates)
        self._opening = self.transform(member, None)[: len(recipe.timeline.opening) + 10]

    def _before(self, start: int) -> Floats:
        return self._known.values[: max(start - self._known.start, 0)]

    def transform(self, member: Member, offset: int | None) -> Floats:
        stretch = self._recipe.placed(member.values, member.dates, offset)
        if stretch.start <= self._known.end:
            before = self._before(stretch.start)
            values = np.concatenate([before, stretch.values])
            stretch = stretch._replace(values=values, start=stretch.start - len(before))
        return stretch.as_given(self._recipe.stages(stretch)[-1])

    def _placed(self, member: Member, offset: int | None) -> Stretch:
        treated = as_floats(member.values, ("values",))[0]
        if offset is None and (member.dates is None or self._recipe.timeline.dating is None):
            own, opening = treated[: len(self._opening)], self._opening[: len(treated)]
            is_whole = np.isnan(own[:1]).any() or np.allclose(own, opening, 1e-9, 0)
            offset = 0 if is_whole else len(self._known.places)
        return self._recipe.placed(treated, member.dates, offset)

    def inverse_transform(self, member: Member, offset: int | None) -> Floats:
        stretch, known = self._placed(member, offset), self._known
        if stretch.start > known.end:
            raise UnitRootError(
                "missing_values",
                "The values between those that were fitted and these are needed too. Fit again, "
                "or give `undo` of the recipe in `analyses_` the history.",
                ("values",),
            )
        # Where there is no treated value, as before the first difference, the fitted ones serve.
        treated = np.concatenate(
            [self._recipe.stages(known)[-1], np.full(len(stretch.values), np.nan)]
        )
        treated = treated[stretch.start - known.start :][: len(stretch.values)]
        treated = np.where(np.isnan(stretch.values), treated, stretch.values)
        lacking = np.flatnonzero(np.isnan(treated[: known.end - stretch.start]))
        first = stretch.start + (int(lacking[-1]) + 1 if len(lacking) else 0)
        history = known._replace(values=self._before(first))
        restored = self._recipe.restored(history, treated[first - stretch.start :])
        whole = np.concatenate([history.values, restored])
        return stretch.as_given(whole[stretch.start - known.start :])


class Stationarizer:
    """Makes each series stationary as its analysis advises, and brings forecasts back.

    It takes one series, or a pandas frame or 2-D array with one a column, and gives the same back.

    Parameters
    ----------
    period, outliers, missing, level
        As for `analyze`.
    scale
        `analyze`'s `transform`, which here is the name of a method.

    Attributes
    ----------
    analyses_ : list of Analysis
        After `fit`, that of each column.

    Examples
    --------
    >>> stationarizer = unitroot.Stationarizer().fit(past)
    >>> forecast = stationarizer.inverse_transform(model(stationarizer.transform(past)))
    """

    def __init__(
        self,
        *,
        period: float | None = None,
        scale: AnalysisTransform = "none",
        outliers: Outliers = "replace",
        missing: AnalysisMissing = "trim",
        level: float = 0.05,
    ) -> None:
        self.period, self.scale, self.outliers = period, scale, outliers
        self.missing, self.level = missing, level

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _PARAMETERS}

    def set_params(self, **parameters: Any) -> Self:
        if unknown := parameters.keys() - _PARAMETERS:
            detail = (
                f"There is no parameter {named(sorted(unknown))}; they are {named(_PARAMETERS)}."
            )
            raise UnitRootError("invalid_request", detail)
        vars(self).update(parameters)
        return self

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={value!r}" for name, value in self.get_params().items())
        return f"Stationarizer({shown})"

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags

        return Tags(
            None, TargetTags(False), TransformerTags(), input_tags=InputTags(allow_nan=True)
        )

    def fit(self, X: Any, y: Any = None) -> Self:  # noqa: N803 (scikit-learn's names)
        """Analyses each series. `y` is ignored."""
        parameters = self.get_params()
        parameters["transform"] = parameters.pop("scale")
        options, members = AnalysisOptions.parse(parameters), _members(X)
        analyses: list[Analysis] = []
        for member in members:
            with _naming(member, len(members)):
                analyses.append(analyze_series(ENGINE, member.values, member.dates, options))
        pairs = zip(analyses, members, strict=True)
        self._fitted = [_Fitted(each.recipe, member) for each, member in pairs if each.recipe]
        self._names = [member.id for member in members] if hasattr(X, "columns") else None
        self.analyses_, self.n_features_in_ = analyses, len(members)
        return self

    def transform(self, X: Any, offset: int | None = None) -> Any:  # noqa: N803
        """The treated values, with NaN where there is none, as before the first difference.

        `X` is placed as for `Recipe.apply`. The fitted values before it serve as its history.
        """
        return self._each(_Fitted.transform, X, offset)

    def fit_transform(self, X: Any, y: Any = None) -> Any:  # noqa: N803
        return self.fit(X).transform(X)

    def inverse_transform(self, X: Any, offset: int | None = None) -> Any:  # noqa: N803
        """Treated values on their series' own scale.

        They are placed by their dates or by `offset`. Without either they are a forecast that
        follows the fitted values, unless they begin as the transform of those does.
        """
        return self._each(_Fitted.inverse_transform, X, offset)

    def _each(
        self, work: Callable[[_Fitted, Member, int | None], Floats], data: Any, offset: int | None
    ) -> Any:
        if not hasattr(self, "analyses_"):
            raise UnitRootError(
                "invalid_request", "The transformer is not fitted. Call `fit` first."
            )
        members = _members(data)
        names = [member.id for member in members] if hasattr(data, "columns") else self._names
        if len(members) != len(self._fitted) or (self._names and names != self._names):
            fitted = named(self._names) if self._names else f"{len(self._fitted):,} series"
            raise UnitRootError("invalid_request", f"Pass the columns that were fitted: {fitted}.")
        columns = []
        for fitted_one, member in zip(self._fitted, members, strict=True):
            with _naming(member, len(members)):
                columns.append(work(fitted_one, member, offset))
        if len(getattr(data, "shape", ())) != 2:
            return like(data, columns[0])
        if not hasattr(data, "iloc"):
            return np.column_stack(columns)
        # A column of dates stays as it is.
        frame, own = data.copy(), {str(name): name for name in data.columns}
        for member, column in zip(members, columns, strict=True):
            frame[own[member.id]] = column
        return frame


def _members(data: Any) -> list[Member]:
    return (
        members_of(data)
        if len(getattr(data, "shape", ())) == 2
        else [Member("0", *one_series(data))]
    )


@contextmanager
def _naming(member: Member, count: int) -> Iterator[None]:
    try:
        yield
    except UnitRootError as error:
        which = f"Column {quoted(member.id)}: " if count > 1 else ""
        raise UnitRootError(error.code, which + error.detail, error.field) from None
