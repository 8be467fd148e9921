import os
import subprocess
import sys
import threading
import time

import pytest

from tests.common import ROOT
from WaveguideRouter import kernel_cache
from WaveguideRouter.paths import PACKAGE

KERNEL = """
__name__ = "WaveguideRouter.sample"
import sys
sys.modules[__name__] = sys.modules["__main__"]
from WaveguideRouter.compiled import kernel, kernel_folder
from WaveguideRouter.kernel_cache import filling

@kernel
def twice(x):
    return 2 * x

with filling([kernel_folder("sample")]):
    print(twice(21), "loaded" if twice.stats.cache_hits else "compiled")
"""


def test_damage_costs_one_compilation(tmp_path):
    (tmp_path / "sample.py").write_text(KERNEL)
    env = os.environ | {"WAVEGUIDE_ROUTER_CACHE": str(tmp_path), "PYTHONPATH": str(PACKAGE.parent)}

    def run():
        command = [sys.executable, tmp_path / "sample.py"]
        return subprocess.check_output(command, env=env, text=True, timeout=120).strip()

    assert run() == "42 compiled"
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert [run(), run()] == ["42 compiled", "42 loaded"]


@pytest.mark.parametrize("victim", ["inner/loop.nbc", "complete", None])
def test_changed_code_is_never_loaded(victim, tmp_path):
    folder = tmp_path / f"search-{0:016x}"
    (folder / "inner").mkdir(parents=True)
    with kernel_cache.filling([folder]):
        (folder / "inner" / "loop.nbc").write_bytes(b"code")
    if victim:
        (folder / victim).write_bytes(b"c0de")
    kernel_cache.open_folder(folder)
    assert kernel_cache.is_sealed(folder) == folder.exists() == (victim is None)


def test_only_recent_folders_are_kept(tmp_path):
    searches = [tmp_path / f"search-{k:016x}" for k in range(12)]
    spaces = [tmp_path / f"space-{k:016x}" for k in range(2)]
    ages = [*range(12), 0, 100, 500]
    for folder, days in zip([*searches, *spaces, tmp_path / "search-notes"], ages, strict=True):
        folder.mkdir()
        os.utime(folder, (time.time() - days * 86_400,) * 2)
    with kernel_cache.filling([searches[0], spaces[0]]):
        pass
    kept = {*searches[:8], spaces[0], tmp_path / "search-notes", tmp_path / "lock"}
    assert set(tmp_path.iterdir()) == kept


def test_one_fills_at_a_time(tmp_path):
    order = []

    def second():
        with kernel_cache.filling([tmp_path / "search"]):
            order.append("second")

    thread = threading.Thread(target=second)
    with kernel_cache.filling([tmp_path / "search"]):
        thread.start()
        thread.join(0.3)
        order.append("first")
    thread.join()
    assert order == ["first", "second"]


def test_loading_the_router_reaches_every_kernel_of_the_search():
    script = """
import sys
from WaveguideRouter.pipeline import load_layout, load_router
load_router(lambda: None)
load_layout()
for name, module in list(sys.modules.items()):
    for key, value in vars(module).items() if name.startswith("WaveguideRouter.") else ():
        options = getattr(value, "targetoptions", None)
        if options and not options.get("no_cpython_wrapper") and not value.signatures:
            print(name, key)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
