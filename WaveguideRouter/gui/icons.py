"""The workbench's icons."""

from WaveguideRouter.paths import RESOURCES


def icon(name: str) -> str:
    return str(RESOURCES / "icons" / f"{name}.svg")
