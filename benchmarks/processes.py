"""Calls a function in a fresh Python process, so that its time and peak memory are its own."""

from __future__ import annotations

import os
import pickle
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

# It imports nothing of ours, since it also runs in a checkout of the release.
_CALLER = """
def main():
    import importlib, pathlib, pickle, sys
    path = pathlib.Path(sys.argv[1])
    module, name, arguments = pickle.loads(path.read_bytes())
    path.write_bytes(pickle.dumps(getattr(importlib.import_module(module), name)(*arguments)))
main()
"""


class Checkout(NamedTuple):
    """A copy of the project, whose code is what a process started here imports."""

    folder: Path
    cache: Path | None = None  # for its compiled code; by default the user's

    def python(self, *arguments: object, quiet: bool = False) -> subprocess.CompletedProcess[bytes]:
        cache = {"WAVEGUIDE_ROUTER_CACHE": str(self.cache)} if self.cache else {}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(
            command,
            cwd=self.folder,
            env=os.environ | cache,
            check=False,
            stdout=subprocess.DEVNULL if quiet else None,
        )

    def call(self, function: str, *arguments: object) -> Any:
        """The function is written MODULE:NAME. Raises ChildProcessError if it fails."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "call.pickle"
            path.write_bytes(pickle.dumps((*function.split(":"), arguments)))
            if status := self.python("-c", _CALLER, path).returncode:
                raise ChildProcessError(f"{function} ended with status {status}")
            return pickle.loads(path.read_bytes())

    def compile(self) -> None:
        """Ahead of a measurement, whose time and memory must not include that."""
        self.call("WaveguideRouter.search.warmup:warm_up")
        if (self.folder / "WaveguideRouter" / "clusters").is_dir():  # the first release has none
            self.call("WaveguideRouter.clusters.warmup:warm_up")


PROJECT = Checkout(Path(__file__).resolve().parents[1])


def peak_megabytes(workers: int = 0) -> float:
    """Of this process and its finished workers, each of which counts as the largest."""
    own, largest = (
        resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return own + workers * largest
