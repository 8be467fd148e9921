"""The manual names all that the product offers, and its links lead somewhere."""

import ast
import importlib
import inspect
import pkgutil
import re

import pytest

import WaveguideRouter as wr
from tests.common import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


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


def test_every_macro_call_is_given_with_its_parameters():
    pytest.importorskip("FreeCAD")
    page = read(DOCS / "reference/macros.md", DOCS / "reference/library.md")
    given = dict(re.findall(r"`(\w+)\(([^`]*)\)`", page))
    errors = re.findall(r"^\| `wr\.(\w+Error)`", page, flags=re.MULTILINE)
    assert {*given, *errors} == set(wr.__all__)
    for name, text in given.items():
        listed = re.findall(r"(?:^|, )\*?(\w+)", text)
        real = inspect.signature(getattr(wr, name)).parameters.values()
        named = [each.name for each in real if each.kind != each.VAR_KEYWORD]
        assert listed[: len(named)] == named, name
        assert len(listed) == len(named) or len(named) < len(real), name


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
