"""Which components make up one unit of equipment."""

from __future__ import annotations

from WaveguideRouter.model.problem import Component, Problem


def units_of(problem: Problem) -> dict[str, list[Component]]:
    """Return the components of each unit, by the name of its first."""
    ports = (port for c in problem.connections for port in (c.start, c.end))
    together: dict[str | None, set[str | None]] = {}
    for port in (port for port in ports if port.unit):
        names = {port.component, *port.unit} - {None}
        names = names.union(*(together.get(name, ()) for name in names))
        together |= dict.fromkeys(names, names)
    units: dict[frozenset[str | None], list[Component]] = {}
    for each in (each for each in problem.components if len(each.vertices)):
        units.setdefault(frozenset(together.get(each.name, [each.name])), []).append(each)
    return {members[0].name: members for members in units.values()}
