"""What quick, normal and thorough mean for a harness, and how a limit on its time is spent.

docs/benchmarks.md gives their results.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from WaveguideRouter.clusters.cluster import ClusterEffort
from WaveguideRouter.model.control import Deadline, Options, Watch
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.search.effort import FULL, IDEAL, QUICK, Effort

# Shortcuts through detailed equipment come last, so that they can only make a harness cheaper.
AMONG_BOXES = replace(FULL, shortcuts=False)
_FEW = 24  # connections, for each of which a full search is worth the wait
_MANY = 300  # connections, from which the last few parts in a thousand are not worth the wait
# Seconds for each connection on a slow machine: to route it with normal effort, and to fit it.
_TO_ROUTE, _TO_FIT = 0.1, 0.012


@dataclass(frozen=True)
class HarnessEffort:
    single: Effort  # for a connection that is the only one
    ideal: Effort  # for one that may join a cluster, while it is routed alone
    cluster: ClusterEffort  # when a cluster is first routed
    again: tuple[ClusterEffort, ...]  # one for each time that clusters are formed anew
    shorten: Effort | None  # for a waveguide that costs more than it would alone
    shortens_all: bool = False  # even those in a crowd


_QUICK = HarnessEffort(
    replace(QUICK, last_resort=FULL.last_resort, track_nodes=FULL.track_nodes, explains=True),
    IDEAL,
    ClusterEffort(plans=80, rounds=2, draws=200, comparisons=8000, track_states=100_000),
    (),
    None,
)
_NORMAL = HarnessEffort(FULL, IDEAL, ClusterEffort(120, 4, 240, 12_000, 600_000), (), QUICK)
_BRISK = ClusterEffort(120, 3, 200, 10_000, 600_000)
_DEEP = ClusterEffort(500, 6, 400, 30_000, 1_500_000, searches=True)
_THOROUGH = replace(_NORMAL, again=(_DEEP, _DEEP), shorten=AMONG_BOXES, shortens_all=True)
EFFORTS = {"quick": _QUICK, "normal": _NORMAL, "thorough": _THOROUGH}


def effort_for(options: Options, connections: int, has_lanes: bool = False) -> HarnessEffort:
    effort = EFFORTS[options.effort]
    if effort is _QUICK:
        return effort
    if connections <= _FEW:
        effort = replace(effort, ideal=AMONG_BOXES, shorten=AMONG_BOXES, shortens_all=True)
    if connections >= _MANY and not has_lanes:
        effort = replace(effort, ideal=replace(IDEAL, beams=IDEAL.beams[:1]), cluster=_BRISK)
    if options.seconds is not None and options.seconds < _TO_ROUTE * connections:
        # With little time, a whole harness comes first, and a cheap one second.
        effort = replace(effort, cluster=_QUICK.cluster, again=(effort.cluster, *effort.again))
    return effort


def limited(watch: Watch, problem: Problem, seconds: float, began: float) -> Watch:
    """Stop after so many seconds, and accept early enough to finish the harness by then."""
    is_fitted = problem.hardware.flanges or problem.hardware.brackets
    to_finish = min(seconds / 2, 1 + _TO_FIT * len(problem.connections) * is_fitted)
    stop, accept = began + seconds, began + seconds - to_finish
    return replace(watch, stop=Deadline(watch.stop, stop), accept=Deadline(watch.accept, accept))
