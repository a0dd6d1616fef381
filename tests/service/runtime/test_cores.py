import os

import pytest

from unitroot_service.settings import usable_cores

V1 = "cpu,cpuacct/"


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/", {"cpu.max": "9900000 100000"}, 64),
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "30000 10000"}, 3),
        # Docker shows the host's path, but mounts the container's own group at the top.
        (
            "5:memory:/x\n4:cpu,cpuacct:/docker/id",
            {f"{V1}cpu.cfs_quota_us": "400000", f"{V1}cpu.cfs_period_us": "100000"},
            4,
        ),
        ("4:cpu,cpuacct:/", {f"{V1}cpu.cfs_quota_us": "-1", f"{V1}cpu.cfs_period_us": "1000"}, 64),
        (None, {}, 64),
    ],
)
def test_a_quota_lowers_the_count_of_cores(tmp_path, monkeypatch, membership, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | {"proc/self/cgroup": membership} if membership else {}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert usable_cores(tmp_path) == cores
