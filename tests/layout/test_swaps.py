import itertools
from dataclasses import replace

import pytest

from tests.harness.scenes import gauge
from tests.layout.scenes import channels, laid_out
from WaveguideRouter.layout import swaps
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Guide
from WaveguideRouter.pipeline import solve


@pytest.mark.parametrize("seed", range(3))
def test_the_swaps_equal_the_best_of_all_permutations(seed):
    problem, costs = channels(seed, 4 if seed == 0 else 3), []
    for ports in itertools.permutations(c.start for c in problem.connections):
        dealt = (replace(c, start=p) for c, p in zip(problem.connections, ports, strict=True))
        result = solve(replace(problem, connections=tuple(dealt)))
        costs += [result.cost] * (len(result.routes) == len(ports))
    best = laid_out(problem).best
    assert best.result.cost == pytest.approx(min(costs)) and max(costs) > min(costs) + 50
    assert [c.end for c in best.problem.connections] == [c.end for c in problem.connections]
    assert len(best.layout.changes(problem)) == len(best.layout.ports)


def test_a_large_group_is_assigned_as_well(monkeypatch):
    exact = laid_out(channels(0))
    monkeypatch.setattr(swaps, "_FEW_DEALS", 1)
    assigned = laid_out(channels(0)).best.result.cost
    assert assigned < exact.given.result.cost and assigned <= 1.02 * exact.best.result.cost


def test_a_locked_waveguide_keeps_its_port():
    problem = channels(0)
    name = next(iter(laid_out(problem).best.layout.ports)).connection
    locked = Guide(name, gauge(), solve(problem).routes[name])
    ports = laid_out(replace(problem, guides=(locked,))).best.layout.ports
    assert name not in {end.connection for end in ports}


def test_ports_of_two_gauges_cannot_be_swapped():
    first, *rest = (problem := channels(0)).connections
    mixed = replace(problem, connections=(replace(first, gauge=gauge("WR90")), *rest))
    with pytest.raises(InputError, match=r"'channels' cannot be swapped: they are WR90 \(W0\) and"):
        laid_out(mixed)
