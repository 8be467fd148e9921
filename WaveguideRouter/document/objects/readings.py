"""Loss, mass, frequency and the signal as the property editor shows them.

The numbers are plain floats, for macros. FreeCAD has no unit for dB, and no empty number.
"""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.feature import HIDDEN, READ_ONLY, Property, assign
from WaveguideRouter.document.texts import tr

_SHOWN: dict[str, Any] = {"group": "Loss and mass", "mode": READ_ONLY}
_SIGNAL: dict[str, Any] = {"group": "Signal", "mode": READ_ONLY}
_FIGURE: dict[str, Any] = {"group": "Signal", "mode": HIDDEN}
SIGNAL = (
    Property("OverBand", "String", "The band of the figures of its signal", **_SIGNAL),
    Property("LeastReturnLoss", "String", "The least in the band", **_SIGNAL),
    Property("LossOverBand", "String", "Its insertion loss, with what it reflects", **_SIGNAL),
    Property("PhaseAtOutput", "String", "That of S21 at its frequency; its polarity", **_SIGNAL),
    Property("GroupDelay", "String", "The least and the most in the band", **_SIGNAL),
    Property("SpreadInGroup", "String", "The most that two members differ in phase", **_SIGNAL),
    Property("ReturnLoss", "Float", "In dB: the least in the band", **_FIGURE),
    Property("MostLoss", "Float", "In dB: the most insertion loss in the band", **_FIGURE),
    Property("S21Phase", "Float", "In degrees, at its frequency", **_FIGURE),
    Property("Delay", "Float", "In ns: the most group delay in the band", **_FIGURE),
    Property("Polarity", "Integer", "-1 if the field arrives turned over; 0 if unknown", **_FIGURE),
    Property("PhaseSpread", "Float", "In degrees, of its group; -1 for none", -1.0, **_FIGURE),
)
NO_SIGNAL: dict[str, Any] = {
    each.name: each.default or {"String": "", "Float": 0.0, "Integer": 0}[each.type]
    for each in SIGNAL
}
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
