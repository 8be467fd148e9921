"""The table of settings.

Each row is at once a property of the document's settings, a field of the editor and of the
preferences page, and a key of `edit_catalogue`. A new setting is one more row.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from WaveguideRouter.model.problem import Rules


@dataclass(frozen=True)
class Setting:
    field: str  # in the model and in files
    name: str  # of the property and the preference
    kind: str  # Length, Angle, Float, Integer, Bool or String
    label: str
    tip: str


@dataclass(frozen=True)
class Section:
    key: str  # in catalogue files; `files.catalogue` reads it with `<key>_from_data`
    title: str
    default: Any  # the model's value
    rows: tuple[Setting, ...]

    def data_of(self, value: Any) -> dict[str, Any]:
        return {row.field: getattr(value, row.field) for row in self.rows}

    def checked(self, data: Mapping[str, Any]) -> Any:
        """The model's value. Raises InputError for whatever a file may not hold."""
        from WaveguideRouter.files import catalogue

        return getattr(catalogue, f"{self.key}_from_data")(dict(data))


# fmt: off
RULES = Section("rules", "Rules", Rules(), (
    Setting("clearance", "Clearance", "Length", "Clearance",
            "The gap to equipment, walls and other waveguides"),
    Setting("min_straight", "MinStraight", "Length", "Shortest straight",
            "The shortest straight between two bends"),
    Setting("lead_h", "LeadH", "Length", "Lead to an H bend",
            "The shortest straight from a flange to an H bend or a twist"),
    Setting("lead_e", "LeadE", "Length", "Lead to an E bend",
            "The shortest straight from a flange to an E bend"),
    Setting("max_bends", "MaxBends", "Integer", "Most bends",
            "The most bends and twists in one waveguide"),
    Setting("cost_per_mm", "CostPerMm", "Float", "Cost per mm",
            "The cost of a millimetre, beside that of the bends"),
    Setting("angle_tolerance", "AngleTolerance", "Angle", "Angle tolerance",
            "How far a port may be out of true"),
    Setting("custom_bends", "CustomBends", "Bool", "Custom bends",
            "Allow made-to-order angles where the catalogue cannot join two ports"),
))
# fmt: on

SECTIONS = (RULES,)
