"""Build a problem, solve it and check it. This needs no FreeCAD: run it with `python`."""

import WaveguideRouter as wr

floor = wr.Wall("Floor", [(0, 0, 0), (900, 0, 0), (900, 600, 0), (0, 600, 0)], (0, 0, 1), 220)
amplifier = wr.Component.box("Amplifier", (100, 100, 0), (400, 170, 60))
tank = wr.Component.box("Tank", (380, 230, 0), (520, 380, 200))
start = wr.Port(point=(130, 135, 60), direction=(0, 0, 1), broad=(1, 0, 0), component="Amplifier")
end = wr.Port(point=(700, 450, 90), direction=(-1, 0, 0), broad=(0, 1, 0))
feed = wr.Connection("Feed", wr.gauge("WR75"), start, end)
problem = wr.Problem([feed], wr.Rules(clearance=8), walls=[floor], components=[amplifier, tank])

result = wr.solve(problem, time_limit=10)
for outcome in result.outcomes:
    print(outcome.name, outcome.status.value, outcome.reason or f"costs {outcome.cost:.1f}")
print("Violations:", wr.check_result(problem, result))
