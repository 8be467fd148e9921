"""Makes the problems of the suite `signal`: limits on the return loss, and groups in phase."""

from __future__ import annotations

import random
from dataclasses import replace
from pathlib import Path

from benchmarks.suites import FOLDER
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.model.frames import vector
from WaveguideRouter.model.pieces import Twist
from WaveguideRouter.model.problem import Group, Port, Problem

BAND, RETURN_LOSS, PHASE_TOLERANCE = (10.7, 12.75), 26.0, 2.0
GROUPS, MEMBERS = 3, 4


def write(name: str, path: Path) -> None:
    """`name` is `47-limit`, `47-gentle`, `504-limit`, `504-plain`, or `phase-` and a seed."""
    first, _, second = name.partition("-")
    if first == "phase":
        problem = with_phase_groups(read_problem(FOLDER / "harness-40.json"), int(second))
    else:
        problem = read_problem(FOLDER / f"repeater-{first}.json")
        problem = problem if second == "plain" else with_gentle_bends(problem, second == "limit")
    path.parent.mkdir(parents=True, exist_ok=True)
    write_problem(problem, path)


def with_gentle_bends(problem: Problem, is_limited: bool) -> Problem:
    """With the limit they stand beside the tight ones, and without it in their place."""
    gauge, gentle = problem.connections[0].gauge, builtin_gauges()["WR75"].gentle_bends
    kept = tuple(bend for bend in gauge.bends if is_limited or isinstance(bend, Twist))
    gauge = replace(gauge, bends=kept + gentle)
    return replace(
        problem,
        connections=tuple(replace(each, gauge=gauge) for each in problem.connections),
        loss=replace(problem.loss, band=BAND, return_loss=RETURN_LOSS if is_limited else None),
    )


def with_phase_groups(problem: Problem, seed: int) -> Problem:
    """The members are drawn at random, and so is the field direction of each of their ports."""
    chance, connections = random.Random(seed), list(problem.connections)

    def either_way(port: Port) -> Port:
        return replace(port, field=vector(port.field_direction * chance.choice((1, -1))))

    for count, k in enumerate(chance.sample(range(len(connections)), GROUPS * MEMBERS)):
        own, group = connections[k], f"G{count // MEMBERS + 1}"
        connections[k] = replace(
            own, group=group, start=either_way(own.start), end=either_way(own.end)
        )
    groups = tuple(Group(f"G{k + 1}", phase_tolerance=PHASE_TOLERANCE) for k in range(GROUPS))
    loss = replace(problem.loss, band=BAND)
    return replace(problem, connections=tuple(connections), groups=groups, loss=loss)
