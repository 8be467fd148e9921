"""Saved documents hold these names. Add to them, but never change one."""

import importlib
from dataclasses import fields

from WaveguideRouter.document.feature import Feature
from WaveguideRouter.model import frames, gauge, hardware, route

PROXIES = {
    "cells": ["Cells"],
    "hardware": ["Brackets", "DrawnPart", "Flanges"],
    "part_link": ["PartLink"],
    "piece": ["Piece"],
    "port": ["Port"],
    "settings": ["Settings"],
    "wall": ["Wall"],
    "waveguide": ["Waveguide"],
    "waypoint": ["Waypoint"],
}
JSON_KEYS = {
    route.Route: "start straights bends",
    frames.Pose: "point direction broad",
    gauge.Bend: "kind angle radius length cost custom",
    gauge.Flange: "name size thickness holes hole_diameter",
    hardware.Fitting: "name flange joints unsupported faults",
    hardware.Bracket: "wall holds boxes",
    hardware.Hold: "guide at",
    hardware.Box: "pose size",
}


def test_proxies_keep_their_modules_classes_and_roles():
    listed = set()
    for module, names in PROXIES.items():
        path = f"WaveguideRouter.document.objects.{module}"
        for name in names:
            kind = getattr(importlib.import_module(path), name)
            assert (kind.__module__, kind.__name__, kind.ROLE) == (path, name, name)
            listed.add(kind)
    assert listed == set(Feature.__subclasses__())


def test_values_stored_as_json_keep_their_keys():
    for kind, keys in JSON_KEYS.items():
        assert set(keys.split()) <= {field.name for field in fields(kind)}
