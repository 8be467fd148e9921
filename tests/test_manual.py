"""The manual names all that the product offers, and its links lead somewhere."""

import ast
import importlib
import inspect
import pkgutil
import re
from operator import attrgetter

import pytest

import WaveguideRouter as wr
from tests.common import ROOT
from WaveguideRouter.check.violation import Violation
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Route

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
MACROS, LIBRARY = DOCS / "reference/macros.md", DOCS / "reference/library.md"
# What the manual lists must work for ever. A new field goes either there or here.
INTERNAL_FIELDS = {
    "Problem": {"guides", "movables", "distances"},
    "Port": {"swap"},
    "Connection": {"polarity", "phase_target"},
    "Component": {"surface", "placement"},
    "HBend": {"length", "custom"},
    "EBend": {"length", "custom"},
    "Twist": {"radius", "custom"},
    "InlinePart": {"angle", "radius", "cost", "custom", "leg"},
    "Taper": {"angle", "radius", "cost", "custom", "leg", "rates"},
}


def read(*pages):
    return "\n".join(page.read_text(encoding="utf-8") for page in pages)


def prose(page):
    return re.sub(r"```.*?```", "", read(page), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_resolve(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_every_picture_and_example_is_mentioned():
    text = read(*PAGES)
    files = [*DOCS.glob("images/*.png"), *ROOT.glob("resources/examples/*.*")]
    assert [each.name for each in files if f"/{each.name})" not in text] == []


def test_every_command_has_a_row():
    """Read from the source, since only a running GUI can import it."""
    texts = [
        node.args[2].value.rstrip("…")
        for path in ROOT.glob("WaveguideRouter/gui/**/*.py")
        for node in ast.walk(ast.parse(read(path)))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Command"
    ]
    cells = re.findall(r"^\| ([^|]+?)(?: \(menu\))? \|", read(*PAGES), flags=re.MULTILINE)
    assert "Route" in texts
    assert set(texts) - {name for cell in cells for name in cell.split(", ")} == set()


def signatures(*pages):
    """The text between the brackets of each call and constructor that the pages give."""
    return dict(re.findall(r"`([\w.]+)\(([^`]*)\)`", "\n".join(map(prose, pages))))


def names_in(text):
    return re.findall(r"(?:^|, )\*?(\w+)", text)


def assert_parameters(name, text):
    listed, by_position = names_in(text), names_in(text.partition("*")[0])
    real = inspect.signature(attrgetter(name)(wr)).parameters.values()
    named = [each.name for each in real if each.kind != each.VAR_KEYWORD]
    internal = INTERNAL_FIELDS.get(name, set())
    public = [each for each in named if each not in internal]
    assert internal <= set(named), name
    assert named[: len(by_position)] == by_position, name
    assert listed[: len(public)] == public, name
    assert len(listed) == len(public) or len(named) < len(real), name


def test_every_public_name_is_given():
    given = {name.partition(".")[0] for name in signatures(MACROS, LIBRARY)}
    errors = re.findall(r"^\| `wr\.(\w+Error)`", read(MACROS, LIBRARY), flags=re.MULTILINE)
    returned = {name for name in ("Result", "Status") if f"`wr.{name}`" in read(LIBRARY)}
    assert {*given, *errors, *returned} == set(wr.__all__)


def test_every_macro_call_is_given_with_its_parameters():
    pytest.importorskip("FreeCAD")
    for name, text in signatures(MACROS).items():
        assert_parameters(name, text)


def test_every_library_call_and_type_is_given_with_its_parameters():
    for name, text in signatures(LIBRARY).items():
        assert_parameters(name, text)


def first_column(heading):
    """The names in the first column of the library's table with this heading."""
    rows = read(LIBRARY).split(f"\n| {heading} |")[1].split("\n\n")[0].splitlines()[2:]
    return {name for row in rows for name in re.findall(r"`(\w+)`", row.split("|")[1])}


def test_every_argument_of_solve_is_described():
    described = first_column("Argument | Default")
    assert {"problem", *described} == set(inspect.signature(wr.solve).parameters)


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("Field of a result", Result),
        ("Field of an outcome", Outcome),
        ("Field of a route", Route),
        ("Field of a violation", Violation),
    ],
)
def test_the_public_fields_exist(heading, kind):
    described = first_column(heading)
    assert described and described <= {*dir(kind), *inspect.signature(kind).parameters}


def test_every_visible_property_is_described():
    pytest.importorskip("FreeCAD")
    from WaveguideRouter.document import feature, objects

    for module in pkgutil.iter_modules(objects.__path__):
        importlib.import_module(f"{objects.__name__}.{module.name}")
    kinds, text = feature.Feature.__subclasses__(), read(*PAGES)
    for kind in kinds:
        kinds += kind.__subclasses__()
    visible = {p.name for kind in kinds for p in kind.PROPERTIES if p.mode != feature.HIDDEN}
    assert "Clearance" in visible
    assert {name for name in visible if f"`{name}`" not in text} == set()
