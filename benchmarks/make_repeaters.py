"""Makes repeaters like `repeater-504.json`, one or several in a problem.

python -m benchmarks.make_repeaters FILE [--seed N] [--bays N] [--repeaters N] [--free]

In a bay, an input multiplexer feeds a row of tubes. Each tube has a switch, and the switches form a
ring. All but two lead to the output multiplexer, which leads to a feed on the deck. Bays lie in
pairs on two facing walls. The seed places the multiplexers, deals out their channels, and chooses
the spare tubes.
"""

from __future__ import annotations

import argparse
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from benchmarks.suites import FOLDER
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.model.frames import Array, Vector, vector
from WaveguideRouter.model.problem import Component, Connection, Movable, Port, Problem, Wall

BAYS = 8
_TUBES, _SPARES = 16, 2
_BAY_WIDTH, _BAY_LENGTH = 1750, 1780
_DECK_ROOM = 300  # between the last bays and the deck
_HEIGHT = 1300  # between the facing walls
_STOREY = 1500  # from one repeater to the next
_DEPTH = 220
_TUBE_PITCH, _CHANNEL_PITCH, _FEED_PITCH = 95, 50, 70
_ZONES = {"IMUX": (0, 400), "OMUX": (790, _BAY_WIDTH), "Switch": (790, _BAY_WIDTH)}
_ZONE_LENGTH = _BAY_LENGTH - 30
_X, _Y, _Z = np.eye(3)

Link = tuple[str, Port, Port]


@dataclass
class _Bay:
    """Takes places in the bay's own frame, in which z points away from its wall."""

    suffix: str
    origin: Array
    mirror: Array
    components: list[Component] = field(default_factory=list)

    def unit(self, name: str, corner: ArrayLike, size: ArrayLike) -> _Unit:
        low = self.origin + self.mirror * corner
        self.components.append(Component.box(name + self.suffix, low, low + self.mirror * size))
        return _Unit(name + self.suffix, low, self.mirror)


@dataclass(frozen=True)
class _Unit:
    name: str
    corner: Array
    mirror: Array

    def port(self, offset: ArrayLike, direction: Array, broad: Array) -> Port:
        point = self.corner + self.mirror * offset
        return Port(vector(point), vector(self.mirror * direction + 0.0), vector(broad), self.name)


def make(seed: int, bays: int = BAYS, repeaters: int = 1, tubes: int = _TUBES) -> Problem:
    """A bay has 63 guides, or 47 with twelve tubes. Each repeater stands above the one before."""
    if not 1 <= bays <= BAYS or repeaters < 1:
        raise ValueError(f"a problem needs at least one repeater, of 1 to {BAYS} bays")
    given = read_problem(FOLDER / "repeater-504.json")  # for its gauge and rules
    width = _BAY_WIDTH * (2 if bays > 2 else 1)
    length = _BAY_LENGTH * (2 if bays > 4 else 1) + _DECK_ROOM
    walls: list[Wall] = []
    components: list[Component] = []
    connections: list[Connection] = []
    for storey in range(repeaters):
        random = np.random.default_rng([seed, storey])
        floor, mark = storey * _STOREY, f"-R{storey + 1}" if repeaters > 1 else ""
        walls += _walls(width, length, floor, mark)
        for number in range(bays):
            pair, upper = divmod(number, 2)
            origin = pair % 2 * _BAY_WIDTH, pair // 2 * _BAY_LENGTH, floor + upper * _HEIGHT
            bay = _Bay(f"-{number + 1}{mark}", np.array(origin), np.array([1, 1, 1 - 2 * upper]))
            feed_x = width / 2 + (pair - 2) * _FEED_PITCH - origin[0]
            for name, start, end in _links(bay, feed_x, length - origin[1], tubes, random):
                gauge = given.connections[0].gauge
                connections.append(Connection(name + bay.suffix, gauge, start, end))
            components += bay.components
    return replace(
        given, walls=tuple(walls), components=tuple(components), connections=tuple(connections)
    )


def with_freedoms(problem: Problem) -> Problem:
    """As in `repeater-47-free.json`: the multiplexers and switches may move within their bays."""
    movables = []
    for unit in problem.components:
        if span := _ZONES.get(unit.name.split("-")[0].rstrip("0123456789")):
            x, y, z = unit.vertices.min(axis=0) // (_BAY_WIDTH, _BAY_LENGTH, 1)
            xs, ys = np.add(span, x * _BAY_WIDTH), np.add((0, _ZONE_LENGTH), y * _BAY_LENGTH)
            zone = tuple(vector((xs[i], ys[j], z)) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
            movables.append(Movable(unit.name, zone, (0, 90, 180, 270)))

    def marked(port: Port) -> Port:
        is_channel = "MUX" in (port.component or "") and port.direction[2]
        return replace(port, swap=port.component or "") if is_channel else port

    connections = (
        replace(c, start=marked(c.start), end=marked(c.end)) for c in problem.connections
    )
    return replace(
        problem,
        connections=tuple(connections),
        movables=tuple(movables),
        rules=replace(problem.rules, unit_gap=30),
        hardware=replace(problem.hardware, access=True),
    )


def write(path: Path, seed: int, bays: int = BAYS, repeaters: int = 1, free: bool = False) -> int:
    """Returns the number of guides."""
    problem = make(seed, bays, repeaters)
    problem = with_freedoms(problem) if free else problem
    path.parent.mkdir(parents=True, exist_ok=True)
    write_problem(problem, path)
    return len(problem.connections)


def write_free(path: Path, seed: int | None) -> None:
    """With freedoms: a fresh bay of twelve tubes, or without a seed `repeater-504` itself."""
    given = read_problem(FOLDER / "repeater-504.json") if seed is None else make(seed, 1, tubes=12)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_problem(with_freedoms(given), path)


def _links(bay: _Bay, feed_x: float, deck_y: float, tubes: int, random: Generator) -> list[Link]:
    """Adds the bay's units, and returns what connects them."""
    _, inputs = _multiplexer(bay, "IMUX", 90, tubes, random)
    omux, outputs = _multiplexer(bay, "OMUX", 1440, tubes - _SPARES, random)
    spares = random.choice(tubes, _SPARES, replace=False)
    links, switches = [], []
    for k in range(tubes):
        number, y = f"{k + 1:02}", 130 + k * _TUBE_PITCH
        tube = bay.unit(f"Tube{number}", (420, y, 0), (340, 62, 58))
        switch = bay.unit(f"Switch{number}", (1100 if k % 2 else 930, y, 0), (56, 56, 72))
        switches.append(switch)
        amplified = tube.port((310, 31, 58), _Z, _X)
        links.append((f"In{number}", inputs.pop(), tube.port((30, 31, 58), _Z, _Y)))
        links.append((f"Amp{number}", amplified, switch.port((0, 28, 32), -_X, _Z)))
        if k not in spares:
            links.append((f"Out{number}", switch.port((56, 28, 32), _X, _Z), outputs.pop()))
    for k, switch in enumerate(switches):
        following = switches[(k + 1) % tubes].port((28, 0, 32), -_Y, _Z)
        links.append((f"Ring{k + 1:02}", switch.port((28, 56, 32), _Y, _Z), following))
    feed = bay.unit("Feed", (feed_x - 28, deck_y - 90, 502), (56, 90, 56))
    links.append(("Feed", omux.port((130, 40, 32), _X, _Y), feed.port((28, 0, 28), -_Y, _X)))
    return links


def _multiplexer(
    bay: _Bay, name: str, x: float, channels: int, random: Generator
) -> tuple[_Unit, list[Port]]:
    """With its two rows of ports, shuffled."""
    rows = channels // 2
    unit = bay.unit(name, (x, random.integers(300, 1100), 0), (130, rows * _CHANNEL_PITCH + 30, 60))
    places = [(side, 40 + row * _CHANNEL_PITCH, 60) for row in range(rows) for side in (32, 98)]
    return unit, [unit.port(place, _Z, _Y) for place in random.permutation(places)]


def _walls(width: float, length: float, floor: float, mark: str) -> list[Wall]:
    def level(z: float) -> tuple[Vector, ...]:
        return (0, 0, z), (width, 0, z), (width, length, z), (0, length, z)

    lower, upper = level(floor), level(floor + _HEIGHT)
    return [
        Wall(f"North{mark}", lower, (0, 0, 1), _DEPTH),
        Wall(f"South{mark}", upper, (0, 0, -1), _DEPTH),
        Wall(f"Deck{mark}", (lower[3], lower[2], upper[2], upper[3]), (0, -1, 0), _DEPTH),
    ]


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.make_repeaters", description=__doc__.splitlines()[0]
    )
    add = parser.add_argument
    add("file", type=Path)
    add("--seed", type=int, default=1, metavar="N")
    add("--bays", type=int, default=BAYS, metavar="N", help="of 63 guides, in each repeater (8)")
    add("--repeaters", type=int, default=1, metavar="N", help="each different, stacked (1)")
    add("--free", action="store_true", help="with movable units and interchangeable channels")
    arguments = parser.parse_args(argv)
    try:
        guides = write(
            arguments.file, arguments.seed, arguments.bays, arguments.repeaters, arguments.free
        )
    except ValueError as error:
        parser.error(str(error))
    print(f"{arguments.file}: {guides} guides")


if __name__ == "__main__":
    main()
