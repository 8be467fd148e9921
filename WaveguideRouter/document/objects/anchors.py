"""How ports and walls hold on to equipment whose faces are renumbered by every edit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from WaveguideRouter.document.feature import HIDDEN, READ_ONLY, Property, assign
from WaveguideRouter.document.geometry.forms import ShapeForm
from WaveguideRouter.document.geometry.instances import Instance, members_of, resolve
from WaveguideRouter.document.geometry.placements import array_of, global_placement
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

ANCHOR = (
    Property("Equipment", "LinkGlobal", "The object that this sits on", mode=READ_ONLY),
    Property("Path", "String", "The way from there through links to the solid", mode=READ_ONLY),
    Property("Element", "String", "The face, edge or vertex that was picked", mode=HIDDEN),
    Property("Seat", "Placement", "The frame in the coordinates of the solid", mode=HIDDEN),
    Property("FormDigest", "String", "Tells when the solid is reshaped", mode=HIDDEN),
    Property("Source", "String", "Tells when a link leads to another solid", mode=HIDDEN),
    Property("SourcePlace", "FloatList", "Where in the equipment the solid was", mode=HIDDEN),
    Property("Message", "String", "What is wrong, if anything", mode=READ_ONLY, group="Base"),
)


def anchor(obj: Any, instance: Instance, element: str) -> None:
    obj.Equipment, obj.Path = instance.address
    obj.Element, obj.FormDigest = element, instance.form.digest


def follow_carrier(obj: Any, fits: Callable[[Instance], bool] = lambda instance: False) -> Instance:
    """As `carrier_of`. But where a link now leads elsewhere, the solid is sought by its place.

    That solid must be the same shape as before, or else be the only one there that `fits`.
    """
    try:
        instance: Instance | None = carrier_of(obj)
    except InputError:
        instance = None
    if obj.Path and obj.Equipment and (instance is None or _source_of(instance) != obj.Source):
        placed = [each for each in members_of(obj.Equipment) if _is_in_place(obj, each)]
        alike = [each for each in placed if each.form.digest == obj.FormDigest]
        if len(found := alike or list(filter(fits, placed))) == 1:
            instance, obj.Path = found[0], found[0].address[1]
        elif (
            instance
            and obj.Source
            and (placed or instance.form.digest != obj.FormDigest)
            and not _is_in_place(obj, instance)
        ):
            text = "{name} has lost its solid, since {unit} now shows others: add it again."
            raise InputError(tr(text, name=obj.Label, unit=obj.Equipment.Label))
    instance = instance or carrier_of(obj)
    if obj.Path:
        assign(obj, Source=_source_of(instance))
        if not _is_in_place(obj, instance):
            obj.SourcePlace = _place_of(obj, instance).tolist()
    return instance


def _source_of(instance: Instance) -> str:
    source = instance.steps[-1][0].getLinkedObject(True)
    return f"{source.Document.Uid} {source.Name}"


def _place_of(obj: Any, instance: Instance) -> Array:
    """The instance's matrix, seen from the equipment's placement."""
    return (
        array_of(global_placement(obj.Equipment).inverse().toMatrix()) @ instance.matrix
    ).ravel()


def _is_in_place(obj: Any, instance: Instance) -> bool:
    known = obj.SourcePlace
    return bool(known and np.allclose(known, _place_of(obj, instance), rtol=0, atol=1e-6))


def carrier_of(obj: Any) -> Instance:
    """The instance that a port or a wall sits on."""
    try:
        instance, _ = resolve(obj.Equipment, obj.Path)
    except InputError:
        raise InputError(tr("The equipment of {name} is gone.", name=obj.Label)) from None
    if isinstance(instance.form, ShapeForm) and instance.form.shape.isNull():
        raise InputError(tr("The equipment of {name} has no shape.", name=obj.Label))
    return instance


def element_of(instance: Instance, name: str) -> Any:
    """A face, edge or vertex, in the coordinates of the instance's form."""
    kind = name.rstrip("0123456789")
    if isinstance(instance.form, ShapeForm) and kind in ("Face", "Edge", "Vertex"):
        shape = instance.form.shape
        if not shape.isNull() and 0 < int(name[len(kind) :] or 0) <= shape.countElement(kind):
            return shape.getElement(name)
    raise InputError(tr("{name} has no {element}.", name=instance.label, element=name or "face"))
