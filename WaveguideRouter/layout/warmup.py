"""Compiling this package ahead of its first use. Importing this module compiles nothing."""

from __future__ import annotations

from dataclasses import replace

from WaveguideRouter.search.warmup import WarmUp, sample


def _anneal_sample() -> None:
    from WaveguideRouter.layout.annealing import Cooling, anneal
    from WaveguideRouter.layout.packing import Packing
    from WaveguideRouter.layout.regions import regions_of
    from WaveguideRouter.layout.units import Freedoms
    from WaveguideRouter.model.layout import Layout
    from WaveguideRouter.model.problem import Movable

    scene, (own, _) = sample()
    own = replace(own, start=replace(own.start, component="unit"))
    freedoms = Freedoms(replace(scene.problem, connections=(own,), movables=(Movable("unit"),)))
    packing = Packing(freedoms, freedoms.problem, regions_of(freedoms)[0], Layout())
    anneal(packing.plan, packing.state_of(Layout()), Cooling(0, 0.0), [0], lambda: True)


warm_up = WarmUp(("layout",), _anneal_sample)
