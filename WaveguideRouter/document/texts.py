"""Texts for the user: translated, and with quantities in the user's units."""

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


def length_text(millimetres: float) -> str:
    return str(App.Units.Quantity(millimetres, App.Units.Length).UserString)


def millimetres(length: object) -> float:
    """A number of mm, a Quantity, or a text such as "2 in"; NaN if it is none of these."""
    try:
        return float(App.Units.Quantity(length).Value)
    except (TypeError, ValueError):
        return float("nan")
