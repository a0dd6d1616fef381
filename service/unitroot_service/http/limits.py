"""The limits on what one request may ask for. None depends on what is cached."""

from collections.abc import Sized

from pydantic import BaseModel

from unitroot.errors import UnitRootError
from unitroot_service.settings import Settings

_LAG_FIELDS = ("lags", "min_lags", "max_lags", "sample_lags", "covariate_lags", "covariate_leads")


def check_length(values: object, settings: Settings, *field: str | int) -> None:
    """What is no list at all is left for the library to refuse."""
    if isinstance(values, Sized) and len(values) > settings.max_series_length:
        raise UnitRootError(
            "too_large",
            f"The series has {len(values):,} values, and the limit is "
            f"{settings.max_series_length:,}. Send a shorter one, or use the library.",
            field,
        )


def check_lags(options: BaseModel, settings: Settings, *field: str | int) -> None:
    """Refuse lag counts whose cross-product matrices would take too much memory."""
    given = vars(options)
    for name in _LAG_FIELDS:
        if (given.get(name) or 0) > settings.max_lags:
            raise UnitRootError(
                "too_many_lags",
                f"`{name}` is {given[name]:,}, and this service's limit is "
                f"{settings.max_lags:,}. Ask for fewer.",
                (*field, name),
            )


def check_cost(seconds: float, settings: Settings, remedy: str, *, as_job: bool = False) -> None:
    limit = settings.max_job_seconds if as_job else settings.max_request_seconds
    if seconds > limit:
        about = format(seconds, ",.0f" if as_job else ",.3g")
        what = "job" if as_job else "direct request"
        raise UnitRootError(
            "too_large",
            f"This would take about {about} core-seconds, and the limit for a {what} is "
            f"{limit:g}. {remedy}",
        )
