"""Compare the S-parameters of random routes with those of a 3D finite-element solver.

    python3 -m venv .venv-fem && .venv-fem/bin/pip install ngsolve numpy
    .venv-fem/bin/python -m tools.finite_elements [--routes 20] [--seed 1]

The solver sees only the shape of the tube and Maxwell's equations. It shares no formula with `rf/`.
The exit status is 1 if a route differs by more than the limits below.
"""

from __future__ import annotations

import argparse
import cmath
import itertools
import math
import random
import sys
from dataclasses import replace
from typing import Any

import ngsolve as ng
import numpy as np
from netgen import meshing

from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.frames import Array, Pose, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import LossRules, Material
from WaveguideRouter.model.pieces import Arc, Piece, Twist
from WaveguideRouter.model.problem import Connection, Port
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.signal import response_of

MOST_REFLECTION, MOST_DEGREES = 0.003, 0.2
GAUGES = "WR75", "WR75", "WR90", "WR137", "WR28"
PERFECT = LossRules(Material("perfect", 1e-30, 1.0))
# Cells across the narrow and the broad side; their length in broad sides; their turn in degrees.
NARROW, BROAD, CELL, TURN = 1, 2, 0.3, 15.0
LEAD = 2.5  # broad sides of straight at each port, in which the higher modes die away


def random_route(gauge: Gauge, chance: random.Random, twisted: bool) -> Route:
    """With catalogue and custom bends, half of them as close as 5 mm are in WR75."""
    arcs = [bend for bend in gauge.bends * 2 + gauge.gentle_bends if isinstance(bend, Arc)]
    bends = list[Any](chance.choices(arcs, k=chance.randint(3, 5)))
    if twisted:
        (twist,) = (bend for bend in gauge.bends if isinstance(bend, Twist))
        shorter = replace(twist, length=twist.length * chance.choice((1, 1, 0.6)))
        bends.insert(chance.randrange(len(bends)), shorter)
    angles = (bend.angle if chance.random() < 0.8 else chance.uniform(10, 90) for bend in bends)
    signed = [
        replace(b, angle=a * chance.choice((1, -1))) for b, a in zip(bends, angles, strict=True)
    ]
    between = [chance.choice((0.26, chance.uniform(0.26, 3))) for _ in bends[1:]]
    straights = tuple(gauge.inner[0] * each for each in (LEAD, *between, LEAD))
    return Route(Pose((0, 0, 0), (0, 0, 1), (0, 1, 0)), straights, tuple(signed))


def straight_mesh(route: Route, gauge: Gauge) -> Any:
    """Bricks in a straight tube along z, with a layer of nodes wherever two pieces meet."""
    (broad, narrow), levels = gauge.inner, [0.0]
    for piece in route.pieces:
        layers = math.ceil(max(piece.true_length / broad / CELL, abs(piece.angle) / TURN))
        levels += list(levels[-1] + np.linspace(0, piece.true_length, layers + 1)[1:])
    mesh, sizes = meshing.Mesh(dim=3), (NARROW, BROAD, len(levels) - 1)
    nodes = {
        (i, j, k): mesh.Add(
            meshing.MeshPoint(
                meshing.Pnt((i / NARROW - 0.5) * narrow, (j / BROAD - 0.5) * broad, levels[k])
            )
        )
        for k, j, i in itertools.product(*(range(size + 1) for size in reversed(sizes)))
    }
    inside = mesh.AddRegion("inside", dim=3)
    wall, start, end = (mesh.AddRegion(name, dim=2) for name in ("wall", "start", "end"))
    square = (0, 0), (1, 0), (1, 1), (0, 1)
    for cell in itertools.product(*map(range, sizes)):
        corners = [np.add(cell, (*step, up)) for up in (0, 1) for step in square]
        mesh.Add(meshing.Element3D(inside, [nodes[tuple(corner)] for corner in corners]))
        for axis, side in itertools.product(range(3), (0, 1)):
            if cell[axis] + side == side * sizes[axis]:
                face = [nodes[tuple(cell + np.insert(step, axis, side))] for step in square]
                mesh.Add(meshing.Element2D((start, end)[side] if axis == 2 else wall, face))
    return ng.Mesh(mesh)


def placed(piece: Piece, point: Array, frame: Array, along: Any) -> Any:
    """Where the point (x, y) of the section lies, so far along a piece."""
    x, y, z = (ng.CF(vector(axis)) for axis in frame.T)
    turn = math.radians(piece.angle) * along / piece.true_length
    cos, sin, origin = ng.cos(turn), ng.sin(turn), ng.CF(vector(point))
    if not isinstance(piece, Arc):
        return origin + along * z + ng.x * (cos * x + sin * y) + ng.y * (cos * y - sin * x)
    radius = math.copysign(piece.radius, piece.angle)
    if piece.kind == "H":
        return origin + ng.x * x - radius * y + (ng.y + radius) * (cos * y + sin * z)
    return origin + ng.y * y + radius * x + (ng.x - radius) * (cos * x - sin * z)


def simulated(route: Route, gauge: Gauge, frequencies: Array, order: int) -> list[list[complex]]:
    """S11 and S21 at each frequency. The ports absorb TE10, and the first one also sends it."""
    mesh, broad, position, reached = straight_mesh(route, gauge), gauge.inner[0], None, 0.0
    for piece, point, frame in route.placed_pieces():
        own = placed(piece, point, frame, ng.z - reached)
        position = own if position is None else ng.IfPos(ng.z - reached, own, position)
        reached += piece.true_length
    shift = ng.GridFunction(ng.VectorH1(mesh, order=order))
    shift.Set((position - ng.CF((ng.x, ng.y, ng.z))).Compile(), dual=True)
    mesh.SetDeformation(shift)
    space = ng.HCurl(mesh, order=order, dirichlet="wall", complex=True)
    u, v = space.TnT()
    ports = []
    for name, pose in (("start", route.start), ("end", route.end)):
        across = (ng.CF((ng.x, ng.y, ng.z)) - ng.CF(pose.point)) * ng.CF(pose.broad)
        mode = ng.CF(vector(pose.frame[:, 0])) * ng.cos(math.pi * across / broad)
        ports.append(ng.LinearForm(mode * v.Trace() * ng.ds(name, bonus_intorder=4)).Assemble().vec)
    field, found = ports[0].CreateVector(), []
    for frequency in frequencies:
        k = math.tau * frequency / 299.792458
        beta = math.sqrt(k**2 - (math.pi / broad) ** 2)
        # The ports touch no unknown inside a cell, so those need not be solved for.
        system = ng.BilinearForm(space, symmetric=True, condense=True, keep_internal=False)
        system += (ng.curl(u) * ng.curl(v) - k**2 * u * v) * ng.dx
        system += 1j * beta * u.Trace() * v.Trace() * ng.ds("start|end")
        field.data = (
            system.Assemble().mat.Inverse(space.FreeDofs(True), "sparsecholesky") * ports[0]
        )
        scale = 4j * beta / math.prod(gauge.inner)
        at_start, at_end = (scale * (port.FV().NumPy() @ field.FV().NumPy()) for port in ports)
        found.append([at_start - 1, at_end])
    return found


def differences(route: Route, gauge: Gauge, order: int) -> tuple[float, float, float]:
    """Over the band: the largest |S11|, and the largest errors of S11 and of the phase of S21."""
    assert gauge.band is not None
    sweep, far = Sweep(*gauge.band, 3), route.end
    end = Port(
        far.point, vector(np.negative(far.direction)), far.broad, field=vector(far.frame[:, 0])
    )
    connection = Connection("W", gauge, Port(**vars(route.start)), end)
    ours = response_of(connection, route, PERFECT, sweep)
    s11, s21 = np.array(simulated(route, gauge, sweep.frequencies, order)).T
    phase = max(abs(math.degrees(cmath.phase(each))) for each in ours.s21 / s21)
    return float(np.abs(s11).max()), float(np.abs(ours.s11 - s11).max()), phase


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--routes", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--order", type=int, default=3, help="of the elements")
    arguments = parser.parse_args()
    chance, worst = random.Random(arguments.seed), np.zeros(2)
    print("Gauge  |S11|   error    phase error  bends")
    for number in range(arguments.routes):
        gauge = builtin_gauges()[GAUGES[number % len(GAUGES)]]
        route = random_route(gauge, chance, twisted=number % 2 == 0)
        size, *errors = differences(route, gauge, arguments.order)
        worst = np.maximum(worst, errors)
        shape = " ".join(f"{bend.LETTER}{bend.angle:+.0f}" for bend in route.bends)
        print(
            f"{gauge.name:6} {size:.4f}  {errors[0]:.5f}  {errors[1]:.3f}°       {shape}",
            flush=True,
        )
    print(f"At most {worst[0]:.5f} in S11, and {worst[1]:.3f}° in the phase of S21.")
    return int(worst[0] > MOST_REFLECTION or worst[1] > MOST_DEGREES)


if __name__ == "__main__":
    sys.exit(main())
