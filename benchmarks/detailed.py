"""Times a panel of detailed equipment against the same panel of boxes, each in a fresh FreeCAD.

python -m benchmarks.detailed [SCENE...] [--seed N] [--confirm]
"""

import argparse
import sys
import time
from contextlib import contextmanager

import FreeCAD as App

import WaveguideRouter as wr
from benchmarks import equipment
from benchmarks.processes import PROJECT, peak_megabytes
from WaveguideRouter.search.warmup import warm_up

SCENES = {
    "generated": (equipment.generated, 120),
    "step": (equipment.from_step_files, 120),
    "1200-links": (equipment.generated, 1200),
    "120-shapes": (lambda: equipment.generated(120), 120),
}
JOB = ("Add Wall", "Find All Ports", "Connect", "Route All", "Move a unit")
MOST_TIME, MOST_MEGABYTES = 3.0, 1500


def measure(scene, boxes, seed, confirm):
    warm_up()
    make, count = SCENES[scene]
    doc, seconds = App.newDocument(), {}
    shapes = [equipment.box_of(shape) if boxes else shape for shape in make()]
    panel, pairs, links = equipment.build(doc, shapes, count, seed=seed)

    @contextmanager
    def timed(step):
        began = time.perf_counter()
        yield
        seconds[step] = time.perf_counter() - began

    with timed("Add Wall"):
        wr.add_wall(panel, "Face6", depth=220)
    with timed("Find All Ports"):
        ports = [[wr.find_ports(unit)[0] for unit in pair] for pair in pairs]
    with timed("Connect"):
        guides = [wr.connect(*pair) for pair in ports]
    with timed("Route All"):
        failures = wr.route_all(doc)
    cost = sum(guide.Cost for guide in guides)
    with timed("Move a unit"):
        pairs[0][0].Placement.Base += App.Vector(10, 10, 0)
        doc.recompute()
    with timed("A recompute that changes nothing"):
        doc.recompute()
    with timed("Check"):
        findings = [each for each in wr.check_document(doc) if each.severity != "note"]
    with timed("Find All Ports on the equipment"):
        for link in links[:120]:
            wr.find_ports(link)
    with timed("Flanges and brackets"):
        wr.add_hardware(doc)
    peak = peak_megabytes()
    clearance = wr.settings(doc).Clearance.Value
    gap = equipment.least_gap(guides, links, clearance) if confirm and not boxes else None
    sound = not failures and not findings and (gap is None or gap > clearance - 1e-3)
    return {"seconds": seconds, "cost": cost, "peak": peak, "gap": gap, "sound": sound}


def compare(scene, seed, confirm):
    runs = [
        PROJECT.call("benchmarks.detailed:measure", scene, boxes, seed, confirm)
        for boxes in (True, False)
    ]
    boxes, detail = runs
    rows = {f"{step}, s": [run["seconds"][step] for run in runs] for step in boxes["seconds"]}
    rows["Add Wall to Move, s"] = whole = [sum(run["seconds"][s] for s in JOB) for run in runs]
    rows["Cost"], rows["Peak memory, MB"] = ([run[key] for run in runs] for key in ("cost", "peak"))
    print(f"\n| {scene} | Boxes | Detail | Ratio |\n|---|---|---|---|")
    for name, (first, second) in rows.items():
        digits = 3 if first < 100 else 0
        print(f"| {name} | {first:.{digits}f} | {second:.{digits}f} | {second / first:.3f} |")
    met = whole[1] <= MOST_TIME * whole[0] and detail["peak"] < MOST_MEGABYTES
    print(
        f"Time, memory and cost: {'met' if met and detail['cost'] <= boxes['cost'] else 'missed'}"
    )
    print(f"All routed and checked: {detail['sound']}; among the boxes: {boxes['sound']}")
    if confirm:
        print(f"The least gap by OpenCASCADE: {detail['gap']:.4f} mm")
    return detail["sound"]


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.detailed", description=__doc__)
    parser.add_argument("scenes", nargs="*", metavar="SCENE", help=", ".join(SCENES))
    parser.add_argument("--seed", type=int, default=1, help="of the layout")
    parser.add_argument("--confirm", action="store_true", help="measure the gaps in OpenCASCADE")
    arguments = parser.parse_args()
    scenes = arguments.scenes or [s for s in SCENES if s != "step" or equipment.CAD.is_dir()]
    print("FreeCAD", ".".join(App.Version()[:3]))
    sound = [compare(scene, arguments.seed, arguments.confirm) for scene in scenes]
    return int(not all(sound))


if __name__ == "__main__":
    sys.exit(main())
