"""Small harnesses. Ports face along x or z, with their broad side along y."""

from dataclasses import replace

from tests.common import box
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.problem import Connection, Port, Problem, Wall

EAST, WEST, UP, NORTH, SOUTH = (1, 0, 0), (-1, 0, 0), (0, 0, 1), (0, 1, 0), (0, -1, 0)


def gauge(name="WR75"):
    """With square bends only, which keeps the searches short."""
    whole = builtin_gauges()[name]
    return replace(whole, bends=tuple(bend for bend in whole.bends if bend.angle == 90))


def port(point, direction):
    return Port(point, direction, EAST if direction[1] else NORTH)


def link(name, start, out, end, back, size="WR75", **more):
    return Connection(name, gauge(size), port(start, out), port(end, back), **more)


def across(name, y, length=400, z=40, **more):
    return link(name, (50, y, z), EAST, (50 + length, y, z), WEST, **more)


def panel(*connections, depth=150, **more):
    wall = Wall("Floor", ((0, 0, 0), (700, 0, 0), (700, 600, 0), (0, 600, 0)), UP, depth)
    return Problem(connections, walls=(wall,), **more)


def doors(*connections, at=(300,)):
    """A flat layer, parted at x = 250 by a fence whose doors take one waveguide each."""
    edges = [-50, *(y + side for y in at for side in (-17, 17)), 650]
    fence = tuple(
        box((240, low, 0), (260, high, 200), f"Fence{k}")
        for k, (low, high) in enumerate(zip(edges[::2], edges[1::2], strict=True))
    )
    return panel(*connections, depth=16, components=fence)
