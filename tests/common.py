"""What the tests of several packages build their scenes from."""

import itertools
from pathlib import Path

import numpy as np

from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.frames import Pose, vector
from WaveguideRouter.model.pieces import EBend, HBend, Twist
from WaveguideRouter.model.problem import Component, Connection, Port
from WaveguideRouter.model.route import Route
from WaveguideRouter.pipeline import solve

ROOT = Path(__file__).resolve().parents[1]
BENCHMARKS = ROOT / "benchmarks"
WR75 = builtin_gauges()["WR75"]
_QUADS = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
BOX_FACES = np.array([face for a, b, c, d in _QUADS for face in ((a, b, c), (a, c, d))])
_SIZES = {"H": (HBend, 15, 0, 100), "E": (EBend, 10.3, 0, 100), "T": (Twist, 0, 100, 1000)}


def route(*pieces, at=(0, 0, 0), direction=(0, 0, 1), broad=(0, 1, 0)):
    """From lengths and bends such as "H90" and "T-90". The broad side starts along y."""
    bends = [_SIZES[b[0]][0](float(b[1:]), *_SIZES[b[0]][1:]) for b in pieces[1::2]]
    return Route(Pose(vector(at), vector(direction), vector(broad)), pieces[::2], tuple(bends))


def connection(route, name="W", start=None, end=None, **more):
    """The connection that this route serves; `start` and `end` name the ports' components."""
    far = route.end
    first = Port(route.start.point, route.start.direction, route.start.broad, start)
    last = Port(far.point, vector(-np.array(far.direction)), far.broad, end)
    return Connection(name, WR75, first, last, **more)


def box(low, high, name="Unit", mesh=False, margin=0.0):
    corners = np.array(list(itertools.product(*zip(low, high, strict=True))), float)
    return Component(name, corners, BOX_FACES if mesh else None, margin)


def solved(problem, options=None, watch=None, previous=None, processes=False):
    """`solve`, with its settings in the values that the router passes round."""
    settings = vars(options or Options()) | {"processes": processes} | vars(watch or Watch())
    return solve(problem, **settings, earlier=Earlier(previous or {}))
