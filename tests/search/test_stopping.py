"""A stop that comes as a kernel begins must leave most of its work undone."""

import math
from dataclasses import replace

import numpy as np
import pytest

from WaveguideRouter.model import control
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.route import Status
from WaveguideRouter.search import (
    beam_search,
    bend_replacement,
    collision_free_lengths,
    free_space_search,
)
from WaveguideRouter.search.effort import PREVIEW, QUICK
from WaveguideRouter.search.router import Router
from WaveguideRouter.space import distance_field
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
        found = router.search.free_space.cheapest(50_000, math.inf, 10**7, router.search.stopped)
        return np.count_nonzero(found.plans.bends == 7), found.lower_bound

    whole, lower_bound = listed()
    calls = stop_in(
        free_space_search, "_list_plans", router.watch, lambda *arguments: arguments[5] == 7
    )
    part, early_bound = listed()
    assert len(calls) == 1 and part < whole / 10 and early_bound <= lower_bound


def test_solving_for_lengths_stops(router, stop_in):
    search = router.search
    plans = search.free_space.cheapest(3000, math.inf, 10**6, search.stopped).plans
    budget = collision_free_lengths.IterationBudget(60, margin=1e6)
    whole = len(search.context.solve(plans, math.inf, budget))
    calls = stop_in(collision_free_lengths, "_solve_slice", router.watch)
    assert len(search.context.solve(plans, math.inf, budget)) < whole / 10 and len(calls) == 1


def test_a_beam_search_stops(router, stop_in):
    calls = stop_in(beam_search, "expand_nodes", router.watch)
    plans = router.search.beam_search.run(
        beam_search.BeamSettings(100, 1.0), math.inf, router.search.stopped
    )
    beam = calls[0][4]
    assert len(calls) == 1 and beam.nodes["parent"][beam.heaps[beam.counts > 0, 0]].max() < 300
    assert not len(plans.bends)


def test_a_fine_grid_stops(hurdle, stop_in):
    watch, effort = (
        Watch(),
        replace(QUICK, beams=(beam_search.BeamSettings(16, 1.0, grid=600_000),), steps=0),
    )
    calls = stop_in(distance_field, "_propagate", watch)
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

    for module in (
        collision_free_lengths,
        free_space_search,
        bend_replacement,
        beam_search,
        distance_field,
    ):
        monkeypatch.setattr(module, "slices", small)
    found = make.outcome(problem, effort=PREVIEW)
    assert found.route and (found.route, found.lower_bound) == (usual.route, usual.lower_bound)
