"""Small panels with units to move and ports to swap. Their gauge has square bends only."""

from dataclasses import replace

import numpy as np

from tests.harness.scenes import EAST, NORTH, UP, WEST, gauge, panel
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Component, Connection, Movable, Port
from WaveguideRouter.pipeline import check_result, lay_out

QUARTERS = (0, 90, 180, 270)


def zone(x0, y0, x1, y1):
    return (x0, y0, 0), (x1, y0, 0), (x1, y1, 0), (x0, y1, 0)


def unit(name, x, y, size=60):
    return Component.box(name, (x, y, 0), (x + size, y + size, 60))


def pair(*others, **freedom):
    """The port of A looks east from (110, 130). That of B looks west, from far away and aside."""
    ports = Port((110, 130, 30), EAST, NORTH, "A"), Port((550, 430, 30), WEST, NORTH, "B")
    return panel(
        Connection("W", gauge(), *ports),
        components=(unit("A", 50, 100), unit("B", 550, 400), *others),
        movables=(Movable("B", **freedom),),
    )


def channels(seed, count=4):
    """A multiplexer with interchangeable ports, and a unit somewhere for each of them."""
    random, components, connections = np.random.default_rng(seed), [], []
    for k, row in enumerate(random.permutation(count).tolist()):
        x, y = int(random.integers(250, 600)), 40 + 130 * row + int(random.integers(40))
        components.append(unit(f"U{k}", x, y))
        channel = Port((80, 220 + 50 * k, 60), UP, NORTH, "Mux", swap="channels")
        end = Port((x, y + 30, 30), WEST, NORTH, f"U{k}")
        connections.append(Connection(f"W{k}", gauge(), channel, end))
    mux = Component.box("Mux", (50, 190, 0), (110, 200 + 50 * count, 60))
    return panel(*connections, components=(mux, *components))


def laid_out(problem, watch=None, count=1, seed=0, **options):
    found = lay_out(problem, Options(**options), watch or Watch(), seed=seed, count=count)
    for each in found.proposals:
        assert len(each.result.routes) == len(problem.connections)
        assert check_result(each.problem, each.result) == []
    return found


def box_of(problem, name):
    (vertices,) = (each.vertices for each in problem.components if each.name == name)
    return np.array([vertices.min(axis=0), vertices.max(axis=0)])


def gap_between(problem, first, second):
    a, b = box_of(problem, first), box_of(problem, second)
    return float(np.linalg.norm(np.maximum(np.maximum(a[0] - b[1], b[0] - a[1]), 0)))


def with_rules(problem, **rules):
    return replace(problem, rules=replace(problem.rules, **rules))
