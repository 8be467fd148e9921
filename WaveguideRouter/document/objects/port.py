"""The Port object: an opening in equipment, which moves with it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.arguments import checked_vector
from WaveguideRouter.document.feature import (
    HIDDEN,
    READ_ONLY,
    Feature,
    Property,
    assign,
    is_edited,
    require,
    set_shape,
)
from WaveguideRouter.document.geometry.forms import MeshForm, ShapeForm, digest, normal_of
from WaveguideRouter.document.geometry.instances import Instance
from WaveguideRouter.document.geometry.mouths import refined
from WaveguideRouter.document.geometry.openings import Opening, mesh_openings, shape_openings
from WaveguideRouter.document.geometry.placements import (
    app_vector,
    box_edges,
    container_placement,
    moved_pose,
    placement_of,
    points_of,
    pose_of,
)
from WaveguideRouter.document.geometry.revisions import successor
from WaveguideRouter.document.geometry.solids import compound, port_marker
from WaveguideRouter.document.objects.anchors import ANCHOR, anchor, element_of, follow_carrier
from WaveguideRouter.document.objects.gauge_choice import (
    GAUGE_CHOICE,
    offer_gauges,
    offer_gauges_at,
    take_choice,
)
from WaveguideRouter.document.objects.port_sites import PortSite, centre_of, completed, find_site
from WaveguideRouter.document.objects.settings import ensure_settings, gauge_named, gauges_of
from WaveguideRouter.document.texts import size_text, tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose, Vector, vector
from WaveguideRouter.model.gauge import Gauge

SAME_PLACE = 1e-3  # mm


class Port(Feature):
    ROLE = "Port"
    FOLDER = "Ports"
    REARRANGED = ("Gauge", "Message")
    PROPERTIES = (
        *ANCHOR,
        Property("Gauge", "String", "The name of a gauge in the document's catalogue", mode=HIDDEN),
        GAUGE_CHOICE,
        Property("Offset", "Placement", "A shift and turn in the port's own frame"),
        Property(
            "Tolerance",
            "VectorDistance",
            "How far a waveguide may end from the port, either way: x narrow, y broad, z outward",
        ),
        Property("FieldFlipped", "Bool", "Its electric field points against its own x axis", False),
        Property(
            "Swap", "String", "Optimise Layout may swap the ports that have the same text here"
        ),
        Property("Unit", "String", "What its straight and flange may come near", mode=READ_ONLY),
        Property(
            "UnitParts", "LinkListHidden", "Your own choice of its unit; empty to have it found"
        ),
        Property("FoundGauge", "String", "The gauge that its opening fitted", mode=HIDDEN),
        Property("OpeningSize", "FloatList", "Of the opening that it was found in", mode=HIDDEN),
        Property("Landmarks", "FloatList", "Points that tell where it went", mode=HIDDEN),
        Property("MarkedGauge", "String", "Tells when to draw its marker anew", mode=HIDDEN),
    )

    def set_up(self, obj: Any) -> None:
        super().set_up(obj)
        obj.setPropertyStatus(GAUGE_CHOICE.name, "Transient")
        offer_gauges(obj)

    def onChanged(self, obj: Any, name: str) -> None:
        if name == "Gauge" and is_edited(obj):
            offer_gauges_at(obj)
        elif name == GAUGE_CHOICE.name and is_edited(obj):
            take_choice(obj)


@dataclass(frozen=True, eq=False)
class PlannedPort:
    """A port that can be routed to before it is made, so that a failure leaves nothing behind."""

    site: PortSite
    gauge: Gauge

    @property
    def name(self) -> str:
        return f"{self.site.instance.label} {self.site.element}".strip()


def add_port(
    obj: Any,
    sub: str = "",
    *,
    near: Any = None,
    point: Any = None,
    direction: Any = None,
    broad: Any = None,
    gauge: str | None = None,
    tolerance: Any = (0, 0, 0),
    label: str | None = None,
) -> Any:
    """Add a port at a rectangular opening, or wherever `point`, `direction` and `broad` say.

    `sub` is an element, or a path to one through containers and links. `near` chooses among
    several openings. Without an opening, `gauge` is needed. All vectors are global, but for
    `tolerance`: the half-sizes, in the port's frame, of the box in which a waveguide may end.
    """
    site = find_site(obj, sub, point if near is None else near)
    doc = obj.Document
    chosen = site.gauge if gauge is None else gauge_named(gauges_of(doc), gauge)
    if chosen is None:
        raise InputError(site.doubt)
    pose = completed(site.pose, point, direction, broad)
    on_opening = site.opening is not None and np.allclose(
        pose.point, site.pose.point, rtol=0, atol=chosen.inner[1] / 2
    )
    if not on_opening and not site.element and point is None and near is None:
        raise InputError(tr("Give the point of the port on {name}.", name=site.instance.label))
    with transaction(doc, tr("Add port")):
        port = create_port(doc, site if on_opening else replace(site, opening=None), pose, label)
        port.Gauge, port.Tolerance = chosen.name, app_vector(checked_vector(tolerance, "tolerance"))
        update_port(port, gauges_of(doc))
    return port


def flip_field(*ports: Any) -> None:
    """Reverse the way that the electric field of each port points at phase zero."""
    if not ports:
        raise InputError(tr("Select the ports first."))
    for port in ports:
        require(Port, port)
        if port.Document != ports[0].Document:
            raise InputError(tr("The ports are in different documents."))
    with transaction(ports[0].Document, tr("Flip field")):
        for port in dict.fromkeys(ports):
            port.FieldFlipped = not port.FieldFlipped


def create_port(doc: Any, site: PortSite, pose: Pose, label: str | None = None) -> Any:
    """A port at the global pose, held by the site's opening if it has one. Needs a transaction."""
    ensure_settings(doc)
    port = Port.create(doc, label or _free_label(doc, site.instance.label))
    anchor(port, site.instance, site.element)
    if site.opening is not None:
        port.Seat, port.OpeningSize = placement_of(site.opening.pose), list(site.opening.size)
        port.Gauge = port.FoundGauge = site.gauge.name if site.gauge else ""
        if pose != completed(site.pose):
            port.Offset = placement_of(site.pose).inverse().multiply(placement_of(pose))
        _note(port, [twin.pose.point for twin in _twins(port, site.instance)])
    else:
        port.Seat = placement_of(moved_pose(pose, site.instance.inverse))
        _note(port, _landmarks(port, site.instance))
    return port


def tolerance_of(port: Any) -> Vector:
    tolerance = vector(port.Tolerance)
    if not all(0 <= half < np.inf for half in tolerance):
        raise InputError(tr("The tolerance of {name} cannot be negative.", name=port.Label))
    return tolerance


def update_port(port: Any, gauges: dict[str, Gauge]) -> tuple[Pose, Gauge, Instance]:
    """Put the port where its equipment is now. Raises InputError if that cannot be told."""
    offer_gauges_at(port)  # the catalogue may have changed
    instance = follow_carrier(port, partial(_is_at, port))
    if port.FormDigest != instance.form.digest:
        if not (_refind_opening if port.OpeningSize else _refind_spot)(port, instance):
            text = (
                "{name} has lost its place on {unit}, which was reshaped so that the place "
                "cannot be told for sure: add the port again."
            )
            raise InputError(tr(text, name=port.Label, unit=instance.label))
        port.FormDigest = instance.form.digest
    placement = placement_of(moved_pose(pose_of(port.Seat), instance.matrix)).multiply(port.Offset)
    assign(port, Placement=container_placement(port).inverse().multiply(placement))
    try:
        gauge = gauge_named(gauges, port.Gauge)
    except InputError as error:
        raise InputError(f"{port.Label}: {error}") from None
    tolerance = tolerance_of(port)
    if port.MarkedGauge != (
        drawn := digest(gauge.inner, gauge.outer, tolerance, str(port.FieldFlipped))
    ):
        set_shape(port, compound([port_marker(gauge, port.FieldFlipped), *_cage(tolerance, gauge)]))
        port.MarkedGauge = drawn
    if port.FoundGauge == gauge.name:
        _refuse_misfit(port, gauge, instance)
    return pose_of(placement), gauge, instance


def _refuse_misfit(port: Any, gauge: Gauge, instance: Instance) -> None:
    """The gauge was edited, or the link scaled, since the two fitted."""
    opening = Opening(pose_of(port.Seat), tuple(port.OpeningSize)).scaled(instance.matrix)
    if not opening.fits(gauge.inner):
        text = "The opening of {name} is {broad} × {narrow}, which {gauge} no longer fits."
        broad, narrow = map(size_text, opening.size)
        raise InputError(tr(text, name=port.Label, broad=broad, narrow=narrow, gauge=gauge.name))


def _cage(tolerance: Vector, gauge: Gauge) -> list[Any]:
    """The tolerance box as thin rods, since a port is drawn without lines."""
    rods = [(app_vector(start), app_vector(end - start)) for start, end in box_edges(tolerance)]
    return [
        Part.makeCylinder(gauge.inner[1] / 30, along.Length, start, along).Faces[0]
        for start, along in rods
        if along.Length > SAME_PLACE
    ]


def _free_label(doc: Any, unit: str) -> str:
    labels = (f"{unit} J{number}" for number in range(1, len(doc.Objects) + 2))
    return next(label for label in labels if not doc.getObjectsByLabel(label))


def _note(port: Any, points: Any) -> None:
    port.Landmarks = np.ravel(points).tolist()


def _twins(port: Any, instance: Instance) -> list[Opening]:
    """The openings of the port's size that face its way."""
    seat, (broad, narrow) = pose_of(port.Seat), port.OpeningSize
    if isinstance(instance.form, MeshForm):
        found = list(mesh_openings(instance.form, np.array(seat.point)))
    else:
        found = [opening for _, opening in shape_openings(instance.form)]
    facing = (each for each in found if np.dot(each.pose.direction, seat.direction) > 0.9)
    sizes = [Opening(seat, (broad, narrow)).scaled(instance.matrix).size]
    true = (refined(each, instance, sizes) for each in facing)
    return [each for each in true if each.fits((broad, narrow))]


def _refind_opening(port: Any, instance: Instance) -> bool:
    twins = _twins(port, instance)
    before = np.reshape(port.Landmarks, (-1, 3))
    now = np.reshape([twin.pose.point for twin in twins], (-1, 3))
    if not len(before):
        return False
    mine = int(np.argmin(np.linalg.norm(before - tuple(port.Seat.Base), axis=1)))
    if (match := successor(before, now, mine)) is None:
        return False
    # Either way round fits the opening, but the other would reverse the port's field.
    pose = twins[match].pose
    is_reversed = np.dot(pose.broad, pose_of(port.Seat).broad) < -0.5
    port.Seat = placement_of(
        replace(pose, broad=vector(np.negative(pose.broad))) if is_reversed else pose
    )
    _note(port, now)
    return True


def _is_at(port: Any, instance: Instance) -> bool:
    """Whether a solid that stands where the port's own did has its opening too."""
    twins = _twins(port, instance) if port.OpeningSize else []
    return any(math.dist(twin.pose.point, port.Seat.Base) < SAME_PLACE for twin in twins)


def _landmarks(port: Any, instance: Instance) -> list[Any]:
    """The centre of the picked element; then the gap to the equipment, its number of faces, and
    2 more than the cosine between the port and a picked face, or 0 where that is not known.
    """
    form, seat = instance.form, port.Seat.Base
    if isinstance(form, ShapeForm):
        gap, faces = form.shape.distToShape(Part.Vertex(seat))[0], form.shape.countElement("Face")
    else:
        gap, faces = np.linalg.norm(form.vertices - points_of([seat]), axis=1).min(), 0
    centre = centre_of(element_of(instance, port.Element)) if port.Element else tuple(seat)
    facing = 0.0
    if port.Element.startswith("Face"):
        facing = 2 + normal_of(element_of(instance, port.Element)).dot(
            port.Seat.Rotation.multVec(App.Vector(0, 0, 1))
        )
    return [centre, (gap, faces, facing)]


def _renumbered(element: str, centre: Array, form: ShapeForm) -> str | None:
    """The new name of an element that is still where it was."""
    kind = element.rstrip("0123456789")
    elements = getattr(form.shape, "Vertexes" if kind == "Vertex" else f"{kind}s")
    names = [
        f"{kind}{number}"
        for number, each in enumerate(elements, 1)
        if math.dist(centre_of(each), centre) < SAME_PLACE
    ]
    return element if element in names else next(iter(names), None)


def _refind_spot(port: Any, instance: Instance) -> bool:
    """Follow the element while the faces keep their numbers; else stay, if the surface did."""
    centre, (gap, faces, facing) = np.reshape(port.Landmarks, (2, 3))
    seat, element, form = App.Placement(port.Seat), port.Element, instance.form
    if element and isinstance(form, ShapeForm) and form.shape.countElement("Face") == faces:
        port.Element = _renumbered(element, centre, form) or element
        shift = app_vector(centre_of(element_of(instance, port.Element)) - centre)
        port.Seat = App.Placement(seat.Base + shift, seat.Rotation)
    else:
        port.Element = ""
    landmarks = _landmarks(port, instance)
    turned = facing and landmarks[1][2] and abs(landmarks[1][2] - facing) > 0.1
    if abs(landmarks[1][0] - gap) > SAME_PLACE or turned:
        port.Seat, port.Element = seat, element
        return False
    _note(port, landmarks)
    return True
