"""Sets how hard the router tries. Work is counted, not timed, so one input gives one route.

The numbers are judgements, which trade the cost of a route against time. docs/benchmarks.md gives
their results as a whole; no measurement of any single one is on record.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from WaveguideRouter.search.beam_search import BeamSettings


@dataclass(frozen=True)
class Effort:
    free_space_steps: int  # of the free-space search, where nothing is in the way
    steps: int  # of the free-space search, among obstacles
    shortlist: int  # free-space plans to solve among obstacles
    rounds: int  # of the length LP, for each batch of plans
    beams: tuple[BeamSettings, ...]
    agreement: int  # stop when this many beams have led to the best cost
    new_bends: int  # bends that the last improvement may put in at once
    last_resort: tuple[BeamSettings, ...]  # while there is no route at all
    track_nodes: int  # the most for which a search on tracks is made
    shortcuts: bool = False  # look for a cheaper route through the boxes of detailed equipment
    explains: bool = False  # after a failure, search again to see whether a wall is the cause
    early_plans: int = 0  # free-space plans to solve before any beam, if the first few all fail
    tuned_plans: int = (
        4  # further ones that are tuned, if the cheapest misses a limit on the signal
    )


# Narrow beams that differ, spliced together, do better than one wide beam in the same time.
_VARIED = (
    BeamSettings(16, 1.0, spread=1.2, heuristic_weight=0.8),
    BeamSettings(16, 1.0, backwards=True, spread=1.2, heuristic_weight=0.8),
    BeamSettings(130, 2.0, spread=1.2, heuristic_weight=0.3),
    BeamSettings(50, 1.0, backwards=True, spread=2.0, heuristic_weight=0.2),
    BeamSettings(100, 1.5, spread=1.5, heuristic_weight=0.0),
    BeamSettings(130, 1.9, backwards=True, spread=1.2, heuristic_weight=0.3),
    BeamSettings(50, 0.9, spread=2.0, heuristic_weight=0.3),
    BeamSettings(90, 1.4, backwards=True, spread=1.5, heuristic_weight=0.1),
)
_FEW_BENDS = BeamSettings(30, 1.0, spread=1.5, bend_penalty=0.3)
_WIDE = (
    BeamSettings(100, 0.6, grid=100_000, plans=20),
    BeamSettings(100, 0.6, backwards=True, grid=100_000, bend_penalty=0.3, plans=20),
    BeamSettings(200, 0.6, grid=0, spread=2.0, plans=20),
    BeamSettings(400, 0.3, backwards=True, grid=600_000, plans=50),
    BeamSettings(400, 0.3, grid=600_000, spread=1.5, bend_penalty=1.0, plans=50),
)

FULL = Effort(
    400_000_000,
    4_000_000,
    3000,
    6000,
    _VARIED,
    5,
    4,
    (_FEW_BENDS, *_WIDE),
    250_000,
    True,
    True,
    tuned_plans=24,
)
# For a harness, which routes each waveguide several times.
QUICK = Effort(
    20_000_000,
    1_000_000,
    1000,
    2000,
    _VARIED[:2],
    1,
    3,
    (_FEW_BENDS, _VARIED[3], *_WIDE[:2]),
    30_000,
)
# For a first idea of a route, where a better search follows if there is none.
IDEAL = replace(QUICK, shortlist=400, last_resort=(), early_plans=48, tuned_plans=2)
# For improving a route among the covers of detailed equipment.
SHORTCUTS = replace(QUICK, last_resort=(), shortcuts=True)
# For following a drag.
PREVIEW = Effort(
    1_000_000,
    200_000,
    200,
    400,
    (BeamSettings(8, 1.0, grid=4000),),
    1,
    2,
    (_VARIED[1], _FEW_BENDS),
    10_000,
)
