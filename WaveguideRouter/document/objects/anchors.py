"""How ports and walls hold on to equipment whose faces are renumbered by every edit."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.feature import HIDDEN, READ_ONLY, Property
from WaveguideRouter.document.geometry.forms import ShapeForm
from WaveguideRouter.document.geometry.instances import Instance, resolve
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError

ANCHOR = (
    Property("Equipment", "LinkGlobal", "The object that this sits on", mode=READ_ONLY),
    Property("Path", "String", "The way from there through links to the solid", mode=READ_ONLY),
    Property("Element", "String", "The face, edge or vertex that was picked", mode=HIDDEN),
    Property("Seat", "Placement", "The frame in the coordinates of the solid", mode=HIDDEN),
    Property("FormDigest", "String", "Tells when the solid is reshaped", mode=HIDDEN),
    Property("Message", "String", "What is wrong, if anything", mode=READ_ONLY),
)


def anchor(obj: Any, instance: Instance, element: str) -> None:
    obj.Equipment, obj.Path = instance.address
    obj.Element, obj.FormDigest = element, instance.form.digest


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
