"""The pieces that a waveguide is made of. Each knows its own geometry.

A piece begins in a frame whose z runs along the tube. It advances by its half-length, turns by its
rotation, and advances by its half-length again. A new kind of piece is one class here, with its
rule in `check/`, its case in `rf/cascade.py` and its solid in `document/geometry/solids.py`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from WaveguideRouter.model.frames import Array, rotation

if TYPE_CHECKING:
    from WaveguideRouter.model.gauge import Gauge

Size = tuple[float, float]  # along the broad side, along the narrow side


class Piece:
    """Unless a kind says otherwise, a piece runs along a line and has the tube's section."""

    TITLE: ClassVar[str]  # as messages and the tree name it
    LETTER: ClassVar[str]  # as the parts list does
    SIZE: ClassVar[str] = "length"  # the field that gives its size
    AXIS: ClassVar[int] = 2  # the axis of its own frame that it turns about
    MESH_STEP: ClassVar[float] = 5.0  # degrees between two sections of a picture

    kind: str  # as files and documents name it
    length: float
    angle: float = 0.0
    radius: float = 0.0
    cost: float = 0.0
    custom: bool = False

    @property
    def size(self) -> float:
        return float(getattr(self, self.SIZE))

    @property
    def half_length(self) -> float:
        """From either face to the corner of the centreline."""
        return self.length / 2

    @property
    def true_length(self) -> float:
        """Along the middle of the tube."""
        return self.length

    @property
    def rotation(self) -> Array:
        return rotation(self.AXIS, self.angle)

    def end(self, point: Array, frame: Array, share: float = 1.0) -> tuple[Array, Array]:
        """The point and the frame at its far end, or at a share of the way there."""
        turned = frame @ rotation(self.AXIS, self.angle * share) if self.angle else frame
        return point + (frame[:, 2] + turned[:, 2]) * self._half_length(share), turned

    def envelope(self, outer: Size) -> Size:
        """The section of a box along its line that holds it."""
        return outer

    def reach(self, outer: Size) -> float:
        """The farthest that its solid gets from the centreline."""
        return math.hypot(*outer) / 2

    def gauge_after(self, gauge: Gauge) -> Gauge:
        return gauge

    def least_size(self, outer: Size) -> float:
        """The size below which it cannot be made."""
        return 0.0

    def angle_seen(self, turned_over: bool, backwards: bool) -> float:
        """Its angle when the tube is given a half turn, or is followed from its far end."""
        return self.angle

    def _half_length(self, share: float) -> float:
        return self.length * share / 2


@dataclass(frozen=True)
class Straight(Piece):
    TITLE, LETTER, kind = "straight", "S", "straight"

    length: float


@dataclass(frozen=True)
class Bend(Piece):
    """Whatever stands between two straights. In a catalogue its angle is positive.

    Documents store these fields, in this order.
    """

    LEAD: ClassVar[str] = "lead_h"  # the rule for the straight between it and a flange

    kind: str = field(init=False)
    angle: float = field()
    radius: float = 0.0
    length: float = 0.0
    cost: float = 100.0
    custom: bool = False  # made to order: not from the catalogue
    # Documents store a digest of the repr, which must stay as it was.
    leg: float = field(default=0.0, repr=False)  # of a stock bend: from each flange to the corner
    order: str = field(default="", repr=False)  # the supplier's order number

    @property
    def is_bought(self) -> bool:
        """Whether it is a part of its own, with a flange at either end."""
        return self.leg > 0

    @property
    def stub(self) -> float:
        """How much of the straight on either side belongs to it."""
        return max(self.leg - self.half_length, 0.0)

    def matches(self, other: Bend) -> bool:
        """Whether it is the same part, turned either way, allowing for rounded figures."""
        size, angle = self.size - other.size, abs(self.angle) - abs(other.angle)
        return self.kind == other.kind and abs(size) <= 1e-3 and abs(angle) <= 1e-3

    def is_gentler(self, other: Bend) -> bool:
        """Whether it makes the same turn in more room, and costs no less."""
        is_alike = self.kind == other.kind and abs(self.angle) == abs(other.angle)
        return is_alike and self.size > other.size and self.cost >= other.cost


@dataclass(frozen=True)
class Arc(Bend):
    """A bend that follows a circle."""

    SIZE, MESH_STEP = "radius", 15.0

    @property
    def half_length(self) -> float:
        return self._half_length(1.0)

    @property
    def true_length(self) -> float:
        return self.radius * math.radians(abs(self.angle))

    @property
    def side(self) -> float:
        """The way that it curves, in degrees about the tube from the broad side."""
        return 180.0 + 90 * self.AXIS - 180 * (self.angle < 0)

    def reach(self, outer: Size) -> float:
        inward, across = outer[self.AXIS] / 2, outer[1 - self.AXIS] / 2
        inside = self.radius - (self.radius - inward) * math.cos(math.radians(self.angle) / 2)
        return math.hypot(inside, across)

    def least_size(self, outer: Size) -> float:
        """With a smaller radius it would fold into itself."""
        return outer[self.AXIS] / 2

    def _half_length(self, share: float) -> float:
        return self.radius * math.tan(math.radians(abs(self.angle * share)) / 2)


@dataclass(frozen=True)
class HBend(Arc):
    """A bend in the plane of the broad side: `HBend(angle, radius, cost=...)`."""

    TITLE, LETTER, AXIS = "H bend", "H", 0

    kind: str = field(default="H", init=False)

    def angle_seen(self, turned_over: bool, backwards: bool) -> float:
        return -self.angle if turned_over else self.angle


@dataclass(frozen=True)
class EBend(Arc):
    """A bend in the plane of the narrow side: `EBend(angle, radius, cost=...)`."""

    TITLE, LETTER, AXIS, LEAD = "E bend", "E", 1, "lead_e"

    kind: str = field(default="E", init=False)

    def angle_seen(self, turned_over: bool, backwards: bool) -> float:
        return -self.angle if turned_over != backwards else self.angle


@dataclass(frozen=True)
class Twist(Bend):
    """A turn about the tube itself: `Twist(angle, length=..., cost=...)`."""

    TITLE, LETTER = "twist", "T"

    kind: str = field(default="twist", init=False)
    cost: float = 1000.0

    def envelope(self, outer: Size) -> Size:
        return 2 * self.reach(outer), 2 * self.reach(outer)


@dataclass(frozen=True)
class Inline(Bend):
    """A bought piece that does not turn. A connection says which it has, and in which order."""

    angle: float = 0.0
    cost: float = 0.0

    @property
    def is_bought(self) -> bool:
        return True

    @property
    def called(self) -> str:
        """In messages and lists."""
        raise NotImplementedError

    def reach(self, outer: Size) -> float:
        return math.hypot(*self.envelope(outer)) / 2


@dataclass(frozen=True, kw_only=True)
class InlinePart(Inline):
    """An isolator, for example: `InlinePart(name=..., gauge="WR75", length=..., body=...)`."""

    TITLE, LETTER = "part", "P"

    kind: str = field(default="part", init=False)
    name: str
    gauge: str  # its name
    body: Size  # centred on the tube
    loss: float = 0.0  # dB
    mass: float = 0.0  # grams
    within: float | None = None  # the farthest true distance from the start at which it may begin
    # Rows of a frequency in GHz, and the real and imaginary parts of S11, S21, S12 and S22.
    s_parameters: tuple[tuple[float, ...], ...] = field(default=(), repr=False)

    @property
    def called(self) -> str:
        return self.name

    def envelope(self, outer: Size) -> Size:
        return max(self.body[0], outer[0]), max(self.body[1], outer[1])


@dataclass(frozen=True, kw_only=True)
class Taper(Inline):
    """It joins two gauges: `Taper(gauges=(first, second), length=...)`."""

    TITLE, LETTER = "taper", "X"

    kind: str = field(default="taper", init=False)
    gauges: tuple[Gauge, Gauge]  # in the order of the route
    # Internal: what a millimetre of each gauge counts for, while loss is to be least. Not below 1.
    rates: tuple[float, float] = field(default=(1.0, 1.0), repr=False)

    @property
    def called(self) -> str:
        return f"taper {self.gauges[0].name} to {self.gauges[1].name}"

    def envelope(self, outer: Size) -> Size:
        first, second = (gauge.outer for gauge in self.gauges)
        return max(first[0], second[0]), max(first[1], second[1])

    def gauge_after(self, gauge: Gauge) -> Gauge:
        return self.gauges[1]


BEND_KINDS: dict[str, type[Bend]] = {each.kind: each for each in (HBend, EBend, Twist)}
