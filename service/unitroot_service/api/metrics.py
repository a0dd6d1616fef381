"""Prometheus metrics of one replica."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    Metric,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily

if TYPE_CHECKING:
    from unitroot_service.api.context import Context
    from unitroot_service.jobs.service import JobsHealth

_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30)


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

    def render(self, context: "Context", health: "JobsHealth") -> bytes:
        return generate_latest(self._registry) + generate_latest(_Readings(context, health))


class _Readings:
    """What is read at the moment of a scrape, rather than counted along the way."""

    def __init__(self, context: "Context", health: "JobsHealth") -> None:
        self._context = context
        self._health = health

    def collect(self) -> Iterator[Metric]:
        reads = CounterMetricFamily(
            "unitroot_table_reads",
            "Tables that were not in memory, by where they came from.",
            labels=["source"],
        )
        for source, count in self._context.tables.reads.items():
            reads.add_metric([source], count)
        yield reads

        admitted = GaugeMetricFamily(
            "unitroot_requests_admitted",
            "Requests running or waiting for a thread.",
            labels=["lane"],
        )
        for gate in (self._context.gate, self._context.quick_gate, self._context.table_gate):
            admitted.add_metric([gate.name], gate.admitted)
        yield admitted

        health = self._health
        yield GaugeMetricFamily("unitroot_redis_up", "1 if Redis answers.", int(health.redis))
        if not health.redis:
            return
        yield GaugeMetricFamily("unitroot_workers", "Live job workers.", health.workers)
        yield GaugeMetricFamily("unitroot_queue_depth", "Chunks in the queue.", health.queue_depth)
        jobs = GaugeMetricFamily("unitroot_jobs", "Unfinished jobs.", labels=["status"])
        jobs.add_metric(["queued"], health.queued_jobs)
        jobs.add_metric(["running"], health.running_jobs)
        yield jobs
