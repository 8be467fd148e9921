"""Texts for the user: translated, and with quantities in the user's units."""

import sys

import FreeCAD as App

CONTEXT = "WaveguideRouter"


def tr(text: str, /, **values: object) -> str:
    """Translate a text, then fill in its `{fields}`."""
    translated: str = App.Qt.translate(CONTEXT, text)
    if not values:
        return translated
    try:
        return translated.format(**values)
    except (LookupError, ValueError):  # a translation with a misspelt field
        return text.format(**values)


def announce(text: str, warning: bool = False) -> None:
    """In the report view; or, where FreeCAD is a library and prints nothing, in the terminal."""
    (App.Console.PrintWarning if warning else App.Console.PrintMessage)(text + "\n")
    if not App.GuiUp and not App.Console.GetStatus("Console", "Wrn"):
        print(text, file=sys.stderr)


def length_text(millimetres: float) -> str:
    return str(App.Units.Quantity(millimetres, App.Units.Length).UserString)


def size_text(millimetres: float) -> str:
    """With enough digits to tell one gauge from another, which fractions of an inch have not."""
    unit = App.Units.Quantity(millimetres, App.Units.Length).getUserPreferred()[2]
    if unit.strip() in ("in", '"', "'", "ft", "yd", "thou", "mil"):
        return f"{millimetres / 25.4:.3f} in"
    return f"{millimetres:.2f} mm"


def millimetres(length: object) -> float:
    """A number of mm, a Quantity, or a text such as "2 in"; NaN if it is none of these."""
    try:
        return float(App.Units.Quantity(length).Value)
    except (TypeError, ValueError):
        return float("nan")
