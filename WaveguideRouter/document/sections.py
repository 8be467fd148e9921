"""The table of settings.

Each row is at once a property of the document's settings, a field of the editor and of the
preferences page, and a key of `edit_catalogue`. A new setting is one more row.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from WaveguideRouter.model.hardware import MATERIALS, HardwareRules, LossRules
from WaveguideRouter.model.problem import Rules


@dataclass(frozen=True)
class Setting:
    field: str  # in the model and in files
    name: str  # of the property and the preference
    kind: str  # Length, Angle, Float, Integer, Bool or String
    label: str
    tip: str
    choices: tuple[str, ...] = ()  # what a String's field offers


@dataclass(frozen=True)
class SettingsSection:
    key: str  # in catalogue files; `files.catalogue` reads it with `<key>_from_data`
    title: str
    default: Any  # the model's value, and that of an old document that lacks the setting
    rows: tuple[Setting, ...]

    def data_of(self, value: Any) -> dict[str, Any]:
        return {row.field: getattr(value, row.field) for row in self.rows}

    def checked(self, data: Mapping[str, Any]) -> Any:
        """The model's value. Raises InputError for whatever a file may not hold."""
        from WaveguideRouter.files import catalogue

        return getattr(catalogue, f"{self.key}_from_data")(dict(data))

    def changed(self, data: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
        return {**data, **change}

    def keys_for(self, given: Collection[str]) -> set[str]:
        """The rows that these keys of a file set."""
        return set(given)


class LossSection(SettingsSection):
    """A file nests the user's own material, and leaves out a frequency. Here, 0 stands for none."""

    def data_of(self, value: Any) -> dict[str, Any]:
        material = value.material
        own = MATERIALS.get(material.name) != material
        figures = [_scaled(material.resistivity, 8), material.density]
        figures += [material.modulus or 0.0, material.expansion or 0.0]
        flat = vars(value) | {"material": material.name, "frequency": value.frequency or 0.0}
        flat |= dict(zip(_FIGURES, figures if own else [0.0] * len(figures), strict=True))
        flat |= dict(zip(_BAND, value.band or (0.0, 0.0), strict=True))
        flat |= {"return_loss": value.return_loss or 0.0}
        return {row.field: flat[row.field] for row in self.rows}

    def checked(self, data: Mapping[str, Any]) -> Any:
        from WaveguideRouter.files.hardware import material_named

        data = dict(data)
        resistivity, density, modulus, expansion = (data.pop(key, 0) for key in _FIGURES)
        if any(band := [data.pop(key, 0) for key in _BAND]):
            data["band"] = band
        if resistivity or density or modulus or expansion:
            usual = material_named(str(data["material"]))
            data["material"] = {
                "name": data["material"],
                "resistivity": _scaled(resistivity, -8) or (usual.resistivity if usual else 0),
                "density": density or (usual.density if usual else 0),
                "modulus": modulus or None,
                "expansion": expansion or None,
            }
        if data.get("frequency") in (0, None):
            data.pop("frequency", None)
        return super().checked(data)

    def changed(self, data: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
        """Another material does not keep the figures of the last."""
        fresh = dict.fromkeys(_FIGURES, 0.0) if "material" in change else {}
        if "band" in change:
            from WaveguideRouter.files.fields import Field

            change = dict(change)
            band = Field(change.pop("band") or [], "", "loss.band").band()
            fresh |= dict(zip(_BAND, band or (0.0, 0.0), strict=True))
        return {**data, **fresh, **change}

    def keys_for(self, given: Collection[str]) -> set[str]:
        return {*given, *_FIGURES * ("material" in given), *_BAND * ("band" in given)}


_FIGURES = ("resistivity", "density", "modulus", "expansion")
_BAND = ("band_low", "band_high")


def _scaled(value: Any, exponent: int) -> Any:
    """Without a rounding error. What is no number is left for the reader to refuse."""
    return float(f"{value * 10.0**exponent:.14g}") if isinstance(value, int | float) else value


# fmt: off
RULES = SettingsSection("rules", "Rules", Rules(), (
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
            "The angle by which a port may be misaligned"),
    Setting("custom_bends", "CustomBends", "Bool", "Custom bends",
            "Allow made-to-order angles where the catalogue cannot join two ports"),
    Setting("unit_gap", "UnitGap", "Length", "Gap between units",
            "The least gap between a unit that Optimise Layout moves and any other"),
))
HARDWARE = SettingsSection("hardware", "Hardware", HardwareRules(), (
    Setting("flanges", "Flanges", "Bool", "Flanges",
            "Fit flanges at the ports, and pairs that split long waveguides into parts"),
    Setting("brackets", "Brackets", "Bool", "Brackets",
            "Fit brackets from the waveguides to their walls"),
    Setting("max_part", "MaxPart", "Length", "Longest part",
            "From flange to flange, along the waveguide"),
    Setting("max_span", "MaxSpan", "Length", "Longest span",
            "Between two brackets, or a bracket and a port"),
    Setting("near_flange", "NearFlange", "Length", "Bracket to flange pair",
            "A flange pair gets a bracket this near, where one fits"),
    Setting("bracket_width", "BracketWidth", "Length", "Bracket width",
            "Along the waveguide"),
    Setting("bracket_thickness", "BracketThickness", "Length", "Bracket thickness",
            "Of its foot, post and arms"),
    Setting("bracket_arm", "BracketArm", "Length", "Longest bracket arm",
            "The farthest that a bracket reaches sideways from its post"),
    Setting("bundling", "Bundling", "Float", "Bundling cost per mm",
            "Draws waveguides beside each other, so that they share brackets; 0 is off"),
    Setting("natural_frequency", "NaturalFrequency", "Float", "Least natural frequency, Hz",
            "In Hz; shortens the spans that would vibrate more slowly; 0 is off"),
    Setting("access", "Access", "Bool", "Screw access",
            "A driver must reach every flange screw when its waveguide is fitted"),
    Setting("tool_diameter", "ToolDiameter", "Length", "Driver diameter",
            "Of the free cylinder that each screw needs"),
    Setting("tool_length", "ToolLength", "Length", "Driver length",
            "Of the free cylinder that each screw needs, from the back of its flange"),
    Setting("bracket_cost", "BracketCost", "Float", "Cost per bracket",
            "Draws waveguides into lanes, where they share brackets; 0 is off"),
    Setting("design_cost", "DesignCost", "Float", "Cost per design",
            "For each distinct design of part or bracket; 0 is off"),
    Setting("cover_cost", "CoverCost", "Float", "Cost per covered unit",
            "For each unit, not its own, that a waveguide passes over; 0 is off"),
))
LOSS = LossSection("loss", "Loss", LossRules(), (
    Setting("frequency", "Frequency", "Float", "Frequency, GHz",
            "In GHz; 0 is the middle of the band"),
    Setting("band_low", "BandLow", "Float", "Band from, GHz",
            "In GHz, for limits and matching; with both ends 0, each gauge has its own band"),
    Setting("band_high", "BandHigh", "Float", "Band to, GHz",
            "In GHz, for limits and matching; with both ends 0, each gauge has its own band"),
    Setting("return_loss", "MinReturnLoss", "Float", "Least return loss, dB",
            "In dB; every waveguide must have this much over the whole band; 0 is off"),
    Setting("temperature_difference", "TemperatureDifference", "Float", "Temperature difference, K",
            "In K; the drift in phase of each group is stated for this"),
    Setting("material", "Material", "String", "Material",
            "A built-in one, or a name of your own with both figures", tuple(MATERIALS)),
    Setting("resistivity", "Resistivity", "Float", "Resistivity, µΩ·cm",
            "The resistivity in µΩ·cm; 0 takes that of the built-in material"),
    Setting("density", "Density", "Float", "Density, g/cm³",
            "In g/cm³; 0 is that of the built-in material"),
    Setting("modulus", "Modulus", "Float", "Young's modulus, GPa",
            "In GPa, for the natural frequency; 0 is that of the built-in material"),
    Setting("expansion", "Expansion", "Float", "Expansion, ppm/K",
            "In millionths per kelvin, for the drift; 0 is that of the built-in material"),
    Setting("roughness", "Roughness", "Float", "Roughness, µm",
            "The roughness of the inner surface, root mean square, in µm"),
    Setting("per_bend", "LossPerBend", "Float", "Loss per bend, dB",
            "In dB, for each bend and twist"),
    Setting("per_flange", "LossPerFlange", "Float", "Loss per flange, dB",
            "In dB, for each port and each flange pair"),
    Setting("minimise", "MinimiseLoss", "Bool", "Minimise loss",
            "Route for the least loss, not the least cost"),
))
# fmt: on

SECTIONS = (RULES, HARDWARE, LOSS)
