"""Loss, mass, frequency and phase as the property editor shows them.

The numbers are plain floats, for macros. FreeCAD has no unit for dB, and no empty number.
"""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.feature import READ_ONLY, Property, assign
from WaveguideRouter.document.texts import tr

_SHOWN: dict[str, Any] = {"group": "Loss and mass", "mode": READ_ONLY}
READINGS = (
    Property("InsertionLoss", "String", "The loss of its walls, bends and flanges", **_SHOWN),
    Property("AtFrequency", "String", "The frequency of its loss and its phase", **_SHOWN),
    Property("Phase", "String", "Its electrical length", **_SHOWN),
    Property("TotalMass", "String", "The mass with its flanges and without brackets", **_SHOWN),
)


def show_readings(guide: Any, routed: bool) -> None:
    unknown = tr("not known") if routed else tr("out of date") if guide.Route else tr("not routed")
    carries = routed and guide.Frequency > 0
    assign(
        guide,
        InsertionLoss=f"{guide.Loss:.3f} dB" if carries else unknown,
        AtFrequency=f"{guide.Frequency:.6g} GHz" if carries else unknown,
        Phase=f"{guide.ElectricalLength:.1f}°" if carries else unknown,
        TotalMass=mass_text(guide.Mass) if routed and guide.Mass else unknown,
    )


def mass_text(grams: float) -> str:
    return f"{grams:.1f} g"
