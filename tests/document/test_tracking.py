"""A recompute reads only what has changed, and ends as if it had read everything."""

import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.common import BENCHMARKS
from tests.document.scenes import (
    V,
    add_shape,
    assert_sound,
    lanes,
    move,
    near,
    on_a_panel,
    open_face,
    unit_shape,
)
from tests.document.states import everything
from WaveguideRouter import pipeline
from WaveguideRouter.child.solving import solve_in_child
from WaveguideRouter.document import recompute, tasks
from WaveguideRouter.document.actions.dragging import Drag
from WaveguideRouter.document.actions.harness import RouteAll
from WaveguideRouter.document.gathering import routing_job, tracking
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry import instances
from WaveguideRouter.model.control import Earlier, Options, Watch


def spy(monkeypatch, owner, name, note):
    """The list of what `note` makes of the arguments of each call."""
    calls, real = [], getattr(owner, name)

    def noting(*arguments, **keywords):
        calls.append(note(*arguments))
        return real(*arguments, **keywords)

    monkeypatch.setattr(owner, name, noting)
    return calls


def assert_as_if_read_whole(doc):
    state = everything(doc)
    tracking.stop_tracking(doc)
    doc.recompute()
    assert everything(doc) == state
    assert list(wr.check_document(doc)) == []


def pairs_on_a_panel(doc, count):
    """Far apart from each other, but each two so near that they share their brackets."""
    panel = add_shape(doc, "Panel", Part.makeBox(1200, 900 * count, 10), (-100, -200, -10))
    wr.add_wall(panel, "Face6", 150)
    shape = unit_shape().common(Part.makeBox(60, 56, 50, V(0, 2, 0)))
    guides = []
    for k in range(2 * count):
        y = 900 * (k // 2) + 60 * (k % 2)
        units = (
            add_shape(doc, f"A{k}", shape, (0, y, 0)),
            add_shape(doc, f"B{k}", shape, (820, y + 60, 0), 180),
        )
        guides.append(wr.connect(*(wr.add_port(unit, open_face(unit)) for unit in units)))
    wr.route_all(doc)
    return guides


@pytest.mark.parametrize("in_a_part", [False, True])
def test_a_move_reads_only_what_is_near(doc, monkeypatch, in_a_part):
    guides = lanes(doc, *[200] * 5)
    if in_a_part:
        units = [port.Equipment for guide in guides for port in (guide.From, guide.To)]
        doc.addObject("App::Part", "Payload").addObjects(units)
    wr.route_all(doc)
    read = spy(monkeypatch, DocumentContents, "connection_of", lambda _, guide: guide)
    ports = spy(monkeypatch, DocumentContents, "_unit_of", lambda _, port: port)
    solids = spy(monkeypatch, instances, "_instance", lambda steps: steps[-1][0])
    problems = spy(monkeypatch, pipeline, "solve", lambda problem: problem)
    doc.recompute()
    assert read == ports == solids == problems == []
    move(doc.B2, 30, 20, 0)
    assert_sound(guides[2])
    assert set(read) == {guides[2]} and set(ports) == {guides[2].From, guides[2].To}
    assert set(solids) <= {doc.A2, doc.B2}
    (problem,) = problems
    assert {each.name for each in problem.components} == {"A2", "B2"} and not problem.guides
    assert_as_if_read_whole(doc)


def test_a_detour_keeps_clear_of_what_lies_beyond_the_neighbourhood(doc, monkeypatch):
    (guide,) = lanes(doc, 400)
    wr.route_all(doc)
    # The short way round the screen is to the side of positive y, where the post stands.
    screen = add_shape(doc, "Screen", Part.makeBox(10, 1400, 2000), (250, -1000, 5000))
    post = add_shape(doc, "Post", Part.makeBox(10, 60, 2000), (250, 402, -1000))
    doc.recompute()
    problems = spy(monkeypatch, pipeline, "solve", lambda problem: problem)
    move(screen, 0, 0, -6000)
    assert ["Post" in {c.name for c in each.components} for each in problems] == [False, True]
    assert_sound(guide, [screen.Shape, post.Shape])
    assert_as_if_read_whole(doc)


def test_only_the_hardware_near_a_move_is_fitted_again(doc, monkeypatch):
    guides = pairs_on_a_panel(doc, 2)
    wr.add_hardware(doc)
    assert any(getattr(obj, "SharedWith", "") for obj in doc.Objects)
    jobs = spy(monkeypatch, routing_job.RoutingJob, "__init__", lambda _, c, guides, *near: guides)
    move(doc.B0, 40, 0, 0)
    assert {guide for job in jobs for guide in job} == set(guides[:2])
    assert_as_if_read_whole(doc)


def test_a_unit_that_comes_to_a_bracket_displaces_it_and_one_that_leaves_makes_room(doc):
    guide = wr.route(*on_a_panel(doc, span=700)[0])
    wr.add_hardware(doc)
    strip = add_shape(doc, "Strip", Part.makeBox(600, 400, 4), (110, -170, 900))
    doc.recompute()
    move(strip, 0, 0, -900)
    assert guide.Status == "Routed" and "no bracket fits" in guide.Warnings
    move(strip, 0, 0, 900)
    assert guide.Warnings == ""
    assert_as_if_read_whole(doc)


def test_a_solid_that_moves_into_an_assembly_joins_the_unit_of_a_far_port(doc):
    (guide,) = lanes(doc, 200)
    cover = add_shape(doc, "Cover", Part.makeBox(400, 100, 50), (-700, 0, 0))
    shim = add_shape(doc, "Shim", Part.makeBox(300, 100, 50), (-300, 0, 900))
    doc.addObject("App::Part", "Amplifier").addObjects([doc.A0, cover, shim])
    wr.route_all(doc)
    assert guide.From.Unit == "A0"
    move(shim, 0, 0, -900)
    assert guide.From.Unit == "Amplifier"
    move(cover, -50, 0, 0)
    assert guide.From.Unit != "Amplifier"
    assert_as_if_read_whole(doc)


def test_a_drag_is_previewed_among_its_neighbours_alone(doc, monkeypatch):
    guides = lanes(doc, *[200] * 4)
    wr.route_all(doc)
    problems = spy(monkeypatch, pipeline, "solve", lambda problem: problem)
    matrix = np.eye(4)
    matrix[:2, 3] = 30, 100
    (line,), failed = Drag(doc.B0).centrelines(matrix, Watch())
    assert near(line[-1], guides[0].To.Placement.Base + V(30, 100, 0)) and not failed
    assert [[guide.name for guide in each.guides] for each in problems] == [["W2"]]


def test_a_wall_that_loses_its_panel_stops_no_recompute(doc):
    guide = wr.route(*on_a_panel(doc, span=300)[0])
    doc.removeObject("Panel")
    tasks.finish(recompute.follow(doc))  # FreeCAD would swallow an error
    doc.B0.Placement.Base.x += 10
    tasks.finish(recompute.follow(doc))
    assert guide.Status == "Out of date" and "gone" in guide.Message


def test_an_import_files_its_objects(doc):
    imported = wr.import_problem(BENCHMARKS / "panel-single.json")
    guides = [row.waveguide for row in wr.harness_table(imported)]
    assert imported.WaveguideWaveguides.Group == guides
    assert imported.WaveguidePorts.Group == [p for g in guides for p in (g.From, g.To)]


def test_detailed_equipment_stays_in_this_process(doc):
    lanes(doc, 200)
    add_shape(doc, "Ball", Part.makeSphere(30), (0, 500, 0))
    assert solve_in_child(RouteAll(doc).job.problem, Options(), Watch(), Earlier()) is None
