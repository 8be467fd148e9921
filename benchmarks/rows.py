"""One measurement a row, kept as lines of JSON so that an interrupted run loses nothing."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks.suites import Case


@dataclass(frozen=True)
class Job:
    """What one process measures."""

    suite: str
    seed: int | None  # of the turned copy; None for the files as given
    method: str
    limit: float | None


@dataclass(frozen=True)
class Row(Job):
    file: str
    connection: str
    status: str  # the outcome's, or "invalid" if its route fails the checker
    cost: float | None  # of a valid route
    reference: float
    seconds: float
    first_seconds: float | None
    peak_megabytes: float  # of the process, up to here

    @property
    def job(self) -> Job:
        return Job(self.suite, self.seed, self.method, self.limit)

    @property
    def case(self) -> Case:
        return Case(self.file, self.connection)

    @property
    def timed_out(self) -> bool:
        return self.limit is not None and self.seconds >= self.limit

    @property
    def final(self) -> float:
        """The time to the final answer. A time-out counts as its limit."""
        return self.seconds if self.limit is None else min(self.seconds, self.limit)

    @property
    def first(self) -> float:
        """The time to the first route, or to giving up."""
        return self.final if self.first_seconds is None else min(self.first_seconds, self.final)


def append(path: Path, rows: Iterable[Row]) -> None:
    with path.open("a") as file:
        file.writelines(json.dumps(asdict(row)) + "\n" for row in rows)


def load(path: Path) -> list[Row]:
    """Without a last line that was cut off."""
    lines = path.read_text().splitlines(keepends=True) if path.exists() else []
    return [Row(**json.loads(line)) for line in lines if line.endswith("\n")]
