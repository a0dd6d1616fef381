"""Prometheus metrics of one replica."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    Metric,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily

from unitroot_service.http.gate import Gate

_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30)


class JobsHealth(NamedTuple):
    redis: bool
    obstacle: str | None
    """Why a job that was submitted now could not run."""
    workers: int = 0
    queued_jobs: int = 0
    running_jobs: int = 0
    queue_depth: int = 0


@dataclass(frozen=True)
class Readings:
    """What is read at the moment of a scrape, rather than counted along the way."""

    table_reads: Mapping[str, int]
    gates: Sequence[Gate]
    jobs: JobsHealth

    def collect(self) -> Iterator[Metric]:
        reads = CounterMetricFamily(
            "unitroot_table_reads",
            "Tables that were not in memory, by where they came from.",
            labels=["source"],
        )
        for source, count in self.table_reads.items():
            reads.add_metric([source], count)
        yield reads

        admitted = GaugeMetricFamily(
            "unitroot_requests_admitted",
            "Requests running or waiting for a thread.",
            labels=["lane"],
        )
        for gate in self.gates:
            admitted.add_metric([gate.name], gate.admitted)
        yield admitted

        health = self.jobs
        yield GaugeMetricFamily("unitroot_redis_up", "1 if Redis answers.", int(health.redis))
        if not health.redis:
            return
        yield GaugeMetricFamily("unitroot_workers", "Live job workers.", health.workers)
        yield GaugeMetricFamily("unitroot_queue_depth", "Chunks in the queue.", health.queue_depth)
        jobs = GaugeMetricFamily("unitroot_jobs", "Unfinished jobs.", labels=["status"])
        jobs.add_metric(["queued"], health.queued_jobs)
        jobs.add_metric(["running"], health.running_jobs)
        yield jobs


class Metrics:
    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        ProcessCollector(registry=self._registry)
        latency = Histogram(
            "unitroot_request_duration_seconds",
            "Time from a request's first byte to its answer's last.",
            ("method", "route", "status"),
            buckets=_BUCKETS,
            registry=self._registry,
        )
        self._latency = cache(latency.labels)
        self._errors = Counter(
            "unitroot_errors", "Problem documents sent.", ("code",), registry=self._registry
        )
        self.memory_hits = Counter(
            "unitroot_table_memory_hits",
            "Single tests whose tables were already in this replica's memory.",
            registry=self._registry,
        )

    def record(self, method: str, route: str, status: int, seconds: float, code: str) -> None:
        self._latency(method, route, status).observe(seconds)
        if code:
            self._errors.labels(code).inc()

    def render(self, readings: Readings) -> bytes:
        return generate_latest(self._registry) + generate_latest(readings)
