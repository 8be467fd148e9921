"""Parts lists and drawings show one moment, and say so in their label once that has passed."""

from __future__ import annotations

from typing import Any

import FreeCAD as App

from WaveguideRouter.document.feature import HIDDEN, assign
from WaveguideRouter.document.gathering.stored_hardware import stored_on
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.texts import tr

SHEET, PAGE = "Spreadsheet::Sheet", "TechDraw::DrawPage"
_PROPERTIES = {
    "SnapshotOf": "The name of the waveguide that it shows; empty for all",
    "SnapshotStamp": "The state that it shows",
}


def take_snapshot(obj: Any, label: str, guide: Any | None = None) -> None:
    for name, tip in _PROPERTIES.items():
        if name not in obj.PropertiesList:
            obj.addProperty("App::PropertyString", name, "Waveguide", tip)
            obj.setEditorMode(name, HIDDEN)
    assign(obj, Label=label, SnapshotOf=guide.Name if guide else "")
    obj.SnapshotStamp = _stamp(obj)


def snapshots(doc: Any, kind: str) -> list[Any]:
    if App.Base.TypeId.fromName(kind).isBad():  # its module is not loaded, so there are none
        return []
    return [o for o in doc.findObjects(kind) if o.TypeId == kind and hasattr(o, "SnapshotStamp")]


def mark_snapshots(doc: Any) -> None:
    ending = " " + tr("(out of date)")
    for obj in (*snapshots(doc, SHEET), *snapshots(doc, PAGE)):
        label = obj.Label.removesuffix(ending)
        assign(obj, Label=label if obj.SnapshotStamp == _stamp(obj) else label + ending)


def _stamp(obj: Any) -> str:
    doc = obj.Document
    if not obj.SnapshotOf:
        return digest(*(guide.FiguresStamp for guide in Waveguide.all_in(doc)))
    guide = doc.getObject(obj.SnapshotOf)
    if not Waveguide.describes(guide):
        return ""
    fitting, _ = stored_on(guide)
    flanges = repr((fitting.flange, fitting.joints)) if fitting and fitting.flange else ""
    material = getattr(find_settings(doc), "Material", "")
    return digest(guide.Label, guide.Status, guide.SolidsDigest, flanges, material, guide.Mass)
