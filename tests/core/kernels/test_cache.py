"""The cache of machine code, as one process after another meets it."""

import ctypes
import json
import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import unitroot
from tests.support.processes import Service
from unitroot.kernels.sources import source_name

KERNELS = Path(unitroot.__file__).parent / "kernels"
HEADER = "from unitroot.kernels.compiler import helper, kernel\n"
# `top` reaches `bottom` through a module in a subfolder, and `aside` reaches neither.
TOYS = {
    "bottom.py": "VALUE = 1\n",
    "deep/__init__.py": "",
    "deep/middle.py": "from .. import bottom\n@helper\ndef middle(): return bottom.VALUE\n",
    "top.py": "from unitroot.kernels.deep.middle import middle\n"
    "@kernel\ndef top(): return 10 * middle()\n",
    "aside.py": "@kernel\ndef aside(): return 7\n",
}
CALL_TOYS = """
import json
from unitroot.kernels.aside import aside
from unitroot.kernels.interpreter import INTERPRETER
INTERPRETER.seconds_left = 0
from unitroot.kernels.top import top
values = [top(), aside()]
print(json.dumps([values, [one.__name__ for one in (top, aside) if one.stats.cache_misses]]))
"""
SERIES = [(i * i * 7) % 31 + 1.0 for i in range(60)]


def drop_privileges():
    """Root writes anywhere, until it gives up the capability to override permissions."""
    drop_from_bounding_set, override_permissions = 24, 1
    if os.geteuid() == 0:
        assert ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions, 0, 0, 0) == 0


class Toys:
    """A copy of the kernels' package with a few that compile in no time."""

    def __init__(self, folder):
        self.folder = folder
        self.kernels = folder / "unitroot" / "kernels"
        self.cache, self.personal = folder / "cache", folder / "personal"

    def run(self, script=CALL_TOYS, **how):
        roots = {"NUMBA_CACHE_DIR": str(self.cache), "XDG_CACHE_HOME": str(self.personal)}
        done = subprocess.run(
            [sys.executable, "-B", "-c", script],
            cwd=self.folder,
            env=os.environ | roots,
            stdout=subprocess.PIPE,
            **{"stderr": subprocess.PIPE} | how,
        )
        assert done.returncode == 0, done.stderr
        assert not done.stderr
        return json.loads(done.stdout)

    def file_of(self, function):
        (found,) = self.cache.rglob(f"{function}-*.nbc")
        return found

    def lock(self, *roots):
        for root in roots:
            root.mkdir(exist_ok=True)
            for path in (root, *root.rglob("*")):
                path.chmod(0o555)
        probe = f"import os; print(int(os.access({str(self.cache)!r}, os.W_OK)))"
        assert self.run(probe, preexec_fn=drop_privileges) == 0


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    toys = Toys(tmp_path_factory.mktemp("toys"))
    shutil.copytree(KERNELS, toys.kernels, ignore=shutil.ignore_patterns("__pycache__"))
    (toys.kernels.parent / "__init__.py").touch()
    for name, source in TOYS.items():
        (toys.kernels / name).parent.mkdir(exist_ok=True)
        (toys.kernels / name).write_text(HEADER + source)
    assert toys.run() == [[10, 7], ["top", "aside"]]
    return toys


@pytest.fixture
def toys(filled, tmp_path):
    return Toys(shutil.copytree(filled.folder, tmp_path / "moved"))


def test_a_new_kernel_module_recompiles_nothing(toys):
    (toys.kernels / "newer.py").write_text(HEADER + "@kernel\ndef newer(): return 0\n")
    assert toys.run() == [[10, 7], []]


def test_an_edit_recompiles_the_modules_that_reach_it_and_no_others(toys):
    (toys.kernels / "bottom.py").write_text("VALUE = 2\n")
    assert toys.run() == [[20, 7], ["top"]]


def test_an_edit_after_the_import_does_not_file_old_code_under_the_new_source(toys):
    edit = "open('unitroot/kernels/bottom.py', 'w').write('VALUE = 2')\nvalues ="
    shutil.rmtree(toys.cache)
    assert toys.run(CALL_TOYS.replace("values =", edit))[0] == [10, 7]
    assert toys.run()[0] == [20, 7]


@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda content, other: b"", id="empty"),
        pytest.param(lambda content, other: content[:900] + bytes(99) + content[999:], id="zeros"),
        pytest.param(lambda content, other: other, id="another kernel's"),
    ],
)
def test_a_damaged_file_is_compiled_again_and_replaced(toys, damage):
    file = toys.file_of("top")
    file.write_bytes(damage(file.read_bytes(), toys.file_of("aside").read_bytes()))
    assert toys.run() == [[10, 7], ["top"]]
    assert toys.run() == [[10, 7], []]


def test_a_filled_cache_is_used_where_nothing_can_be_written(toys):
    toys.lock(toys.cache, toys.personal)
    assert toys.run(preexec_fn=drop_privileges) == [[10, 7], []]


def test_what_a_read_only_cache_lacks_is_kept_in_the_personal_one(toys):
    toys.file_of("aside").write_bytes(b"")
    toys.lock(toys.cache)
    assert toys.run(preexec_fn=drop_privileges) == [[10, 7], ["aside"]]
    assert toys.run(preexec_fn=drop_privileges) == [[10, 7], []]


def test_kernels_run_with_no_cache_at_all(toys):
    shutil.rmtree(toys.cache)
    toys.lock(toys.cache, toys.personal)
    assert toys.run(preexec_fn=drop_privileges) == [[10, 7], ["top", "aside"]]


def test_a_terminal_is_told_once_and_only_when_something_compiles(toys):
    def shown():
        screen, terminal = pty.openpty()
        toys.run(stderr=terminal)
        os.write(terminal, b".")
        text = os.read(screen, 10_000).decode()
        os.close(screen)
        os.close(terminal)
        return text

    assert "compiling" not in shown()
    shutil.rmtree(toys.cache)
    assert shown().count("compiling") == 1


def test_the_library_and_the_service_get_over_an_empty_file(tmp_path):
    expected = unitroot.adf(SERIES).p_value  # Fills the usual cache, which is then copied.
    usual = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    cache = tmp_path / "cache"
    for file in KERNELS.rglob("[a-z]*.py"):
        module = ".".join(file.relative_to(KERNELS.parents[1]).with_suffix("").parts)
        folder = Path(usual, "unitroot", source_name(module)).expanduser()
        if folder.exists():
            shutil.copytree(folder, cache / "unitroot" / folder.name)
    variables = {"NUMBA_CACHE_DIR": str(cache)}

    def empty_files():
        files = list(cache.rglob("is_constant-*.nbc"))
        for file in files:
            file.write_bytes(b"")
        return files

    files = empty_files()
    script = f"import unitroot; print(unitroot.adf({SERIES}).p_value)"
    printed = subprocess.check_output([sys.executable, "-c", script], env=os.environ | variables)
    assert float(printed) == expected
    assert any(file.stat().st_size for file in files)

    empty_files()
    with Service(tmp_path, env=variables) as service:
        answer = service.client.post("/v1/tests/adf", json={"series": SERIES})
    assert answer.json()["p_value"] == expected
