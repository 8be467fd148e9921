"""Compiling this package ahead of its first use. Importing this module compiles nothing."""

from __future__ import annotations

from dataclasses import replace

from WaveguideRouter.search.warmup import WarmUp, sample


def _route_sample() -> None:
    from WaveguideRouter.clusters.cluster import Cluster, ClusterEffort, route_cluster
    from WaveguideRouter.model.hardware import HardwareRules
    from WaveguideRouter.search.effort import PREVIEW
    from WaveguideRouter.search.router import route_connection
    from WaveguideRouter.space.scene import Scene

    scene, connections = sample()
    scene = Scene(replace(scene.problem, hardware=HardwareRules(bundling=1.0, cover_cost=1.0)))
    route = route_connection(connections[0], scene, effort=PREVIEW).route
    assert route is not None
    ideal, effort = {each.name: route for each in connections}, ClusterEffort(1, 1, 1, 1, 1)
    route_cluster(Cluster(connections, ideal, {}, (), set(), effort), scene)


warm_up = WarmUp(("clusters",), _route_sample)
