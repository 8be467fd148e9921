"""A stop that comes as a kernel begins must leave most of its work undone."""

import math
from dataclasses import replace

import numpy as np
import pytest

from WaveguideRouter.model import control
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.route import Status
from WaveguideRouter.search import fitting, free_space, rewiring, sweeps
from WaveguideRouter.search.effort import PREVIEW, QUICK
from WaveguideRouter.search.router import Router
from WaveguideRouter.space import trails
from WaveguideRouter.space.scene import Scene


@pytest.fixture
def hurdle(make):
    box = make.box((400, 100, 0), (450, 500, 120))
    return make.problem(make.across((100, 300, 40), (800, 350, 60)), box, walls=(make.floor(),))


@pytest.fixture
def router(hurdle):
    router = Router(hurdle.connections[0], Scene(hurdle), (), None, Watch(), PREVIEW)
    assert router.run().route
    return router


@pytest.fixture
def stop_in(monkeypatch):
    def patch(module, name, watch, when=lambda *arguments: True):
        """Returns the arguments of each call of this kernel from the stop on."""
        kernel, calls = getattr(module, name), []

        def stopping(*arguments):
            if when(*arguments):
                watch.stop.set()
            if watch.stop.is_set():
                calls.append(arguments)
            return kernel(*arguments)

        monkeypatch.setattr(module, name, stopping)
        return calls

    return patch


def test_the_walk_through_free_space_stops(router, stop_in):
    def listed():
        found = router.hunt.free_space.cheapest(50_000, math.inf, 10**7, router.hunt.stopped)
        return np.count_nonzero(found.plans.bends == 7), found.floor

    whole, floor = listed()
    calls = stop_in(free_space, "_walk", router.watch, lambda *arguments: arguments[6] == 7)
    part, early_floor = listed()
    assert len(calls) == 1 and part < whole / 10 and early_floor <= floor


def test_fitting_stops(router, stop_in):
    hunt = router.hunt
    plans = hunt.free_space.cheapest(3000, math.inf, 10**6, hunt.stopped).plans
    patience = fitting.Patience(60, margin=1e6)
    whole = len(hunt.course.fit(plans, math.inf, patience))
    calls = stop_in(fitting, "_fit_all", router.watch)
    assert len(hunt.course.fit(plans, math.inf, patience)) < whole / 10 and len(calls) == 1


def test_a_sweep_stops(router, stop_in):
    calls = stop_in(sweeps, "grow", router.watch)
    plans = router.hunt.sweeper.run(sweeps.Sweep(100, 1.0), math.inf, router.hunt.stopped)
    beam = calls[0][4]
    assert len(calls) == 1 and beam.nodes[beam.heaps[beam.counts > 0, 0], sweeps.PARENT].max() < 300
    assert not len(plans.bends)


def test_a_fine_grid_stops(hurdle, stop_in):
    watch, effort = Watch(), replace(QUICK, sweeps=(sweeps.Sweep(16, 1.0, grid=600_000),), steps=0)
    calls = stop_in(trails, "_spread", watch)
    found = Router(hurdle.connections[0], Scene(hurdle), (), None, watch, effort).run()
    assert found.status is Status.UNSOLVED and "was stopped" in found.reason
    assert len(calls) == 1 and np.isfinite(calls[0][0]).sum() < 100_000


@pytest.mark.parametrize("length", [None, 1100.0])
def test_the_size_of_the_slices_does_not_change_the_route(make, hurdle, monkeypatch, length):
    problem = replace(hurdle, connections=(replace(hurdle.connections[0], length=length),))
    usual = make.outcome(problem, effort=PREVIEW)

    def small(first, stopped=control.check_stop):
        while not stopped():
            yield first // 20 + 1

    for module in (fitting, free_space, rewiring, sweeps, trails):
        monkeypatch.setattr(module, "slices", small)
    found = make.outcome(problem, effort=PREVIEW)
    assert found.route and (found.route, found.lower_bound) == (usual.route, usual.lower_bound)
