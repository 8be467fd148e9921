"""Draws the candidates of a member that has a limit on its return loss.

Each plan is drawn with several random mixes of tight and gentle bends, and the routes that reflect
too much are dropped. The negotiation then chooses by cost, as it does for any other member.
"""

from __future__ import annotations

import numpy as np

from WaveguideRouter.clusters.candidates import Candidates, Sources
from WaveguideRouter.search.connection_graph import MOVE
from WaveguideRouter.search.tuning import Tuner

# Chosen on repeaters: the draws that share one mix, and the highest chance of a gentle bend.
_DRAWS_PER_MIX, _MOST_LIKELY = 4, 0.85


def with_mixed_sizes(tuner: Tuner, sources: Sources, random: np.random.Generator) -> Sources:
    """The known routes stay as they are, and also get one other mix each."""
    graph, is_known = tuner.context.graph, ~np.isnan(sources.lengths[:, 0])
    step = max(int(graph.first[-1]), 1)
    mixes = np.where(is_known, sources.draws > 1, -(-sources.draws // _DRAWS_PER_MIX))
    which = np.repeat(np.arange(len(mixes)), mixes)
    old = sources.edges[which]
    # A bend is likely to be gentle if it takes much of the limit, and the others do too.
    shares = tuner.shares[graph.edges[old % step, MOVE]]
    shares *= np.arange(old.shape[1]) < sources.bends[which, None]
    chances = np.minimum(
        shares * np.maximum(shares.sum(axis=1, keepdims=True) - 1, 0), _MOST_LIKELY
    )
    new = old % step + step * random.binomial(max(len(graph.edges) // step - 1, 0), chances)
    new = np.where(is_known[which, None] & (random.random(old.shape) < 0.6), old, new)
    draws = -(-sources.draws[which] // np.where(is_known, 3, np.maximum(mixes, 1))[which])
    both = np.append(np.flatnonzero(is_known), which)
    return Sources(
        np.vstack([sources.edges[is_known], new]),
        sources.bends[both],
        sources.lengths[both],
        np.append(sources.draws[is_known], draws),
        sources.trusted,
    )


def only_quiet(tuner: Tuner, sources: Sources, drawn: Candidates) -> Candidates:
    """Those whose bends have room, and that keep the limit. The trusted routes stay first."""
    edges, bends = sources.edges[drawn.source], sources.bends[drawn.source]
    kept = tuner.lacks(edges, bends, drawn.lengths) < 1e-4
    found = tuner.reflections(edges[kept], bends[kept], drawn.lengths[kept], tuner.allowed)
    kept[kept] = found <= tuner.allowed
    kept[: sources.trusted] = True
    return Candidates._make([*(each[kept] for each in drawn[:4]), *drawn[4:]])
