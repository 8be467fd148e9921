"""The release that the router is compared with, taken from git."""

from __future__ import annotations

import io
import json
import subprocess
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks import rows
from benchmarks.processes import PROJECT, Checkout
from benchmarks.rows import Job
from benchmarks.suites import AUTO, Case

COMMIT = "acb5222"
_FOLDER = PROJECT.folder / "build" / f"release-{COMMIT}"
CHECKOUT = Checkout(_FOLDER, _FOLDER / "cache")


class Unavailable(Exception):
    """Says why."""


def unpack(commit: str = COMMIT, folder: Path = _FOLDER) -> None:
    if folder.is_dir():
        return
    command = ["git", "archive", "--format=zip", commit]
    try:
        archive = subprocess.run(command, cwd=PROJECT.folder, capture_output=True, check=True)
    except FileNotFoundError:
        raise Unavailable(f"git is needed to get release {commit}") from None
    except subprocess.CalledProcessError as error:
        said = error.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise Unavailable(f"release {commit} is not in this clone ({said})") from None
    # Under another name first, so that half a copy is never taken for the release.
    partial = folder.with_suffix(".partial")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(partial)
    partial.rename(folder)


def measure_all(job: Job, cases: list[Case], path: Path) -> None:
    """Single routes, by the release's own benchmark code, which measures as ours does."""
    with tempfile.TemporaryDirectory() as folder:
        own = Path(folder) / "rows.jsonl"
        CHECKOUT.call("benchmarks.measure:measure_all", replace(job, method=AUTO), cases, own)
        rows.append(path, (replace(row, method=job.method) for row in rows.load(own)))


def measure_harness(file: str) -> dict[str, Any]:
    """Likewise a whole harness. Returns the fields of a `harness.Run` that the release has."""
    with tempfile.TemporaryDirectory() as folder:
        own = Path(folder) / "harness.jsonl"
        CHECKOUT.call("benchmarks.harness:_measure", file, AUTO, own)
        return dict(json.loads(own.read_text()))
