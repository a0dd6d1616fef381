"""What the HTTP benchmarks compare the service with: arch, alone and behind plain FastAPI."""

import timeit
from functools import cache

import numpy as np
from arch.unitroot import ADF
from fastapi import FastAPI
from pydantic import BaseModel

app = FastAPI()


class Body(BaseModel):
    series: list[float]


@cache
def _low_memory_is_faster() -> bool:
    y = np.random.default_rng(0).standard_normal(250).cumsum()

    def seconds(low_memory: bool) -> float:
        return min(timeit.repeat(lambda: ADF(y, low_memory=low_memory).pvalue, number=5))

    return seconds(True) < seconds(False)


def arch_adf(y: np.ndarray) -> dict[str, float]:
    """ADF with an AIC search and a p-value, in whichever of arch's modes is faster at T = 250."""
    test = ADF(y, low_memory=_low_memory_is_faster())
    return {"statistic": float(test.stat), "p_value": float(test.pvalue)}


@app.post("/arch")
async def run_arch(body: Body) -> dict[str, float]:
    return arch_adf(np.array(body.series))


@app.post("/parse")
async def only_parse(body: Body) -> dict[str, int]:
    return {"nobs": len(body.series)}
