"""Choosing the format of an answer by `Accept`."""

import re
from collections.abc import Container

JSON = "application/json"


def preferred(accept: str, others: Container[str]) -> str:
    """JSON, unless the caller names one of the `others` and likes nothing better."""
    weights = {}
    for entry in accept.lower().split(","):
        media_type, _, parameters = entry.partition(";")
        weight = re.search(r"\bq=([01](?:\.[0-9]*)?)", parameters)
        weights[media_type.strip()] = float(weight[1]) if weight else 1.0
    named = [media_type for media_type in weights if media_type in others]
    best = max(named, key=weights.__getitem__, default=None)
    if best and weights[best] > weights.get(JSON, 0.0) and weights[best] >= weights.get("*/*", 0.0):
        return best
    return JSON
