"""Writes the template of all texts for the user: `make translations`.

Qt's own extractors see only literals inside a call. Ours also stand in tables and variables.
"""

import ast
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
PACKAGE, TRANSLATIONS = ROOT / "WaveguideRouter", ROOT / "resources" / "translations"
OURS = "WaveguideRouter"
# The arguments of a call that are texts, by position or keyword, and the context that they are
# looked up in. FreeCAD itself looks up all but ours.
CALLS = {
    "tr": [(OURS, 0, "text")],
    "Command": [(OURS, 2, "text"), (OURS, 3, "tip")],
    "DropDown": [(OURS, 1, "text"), (OURS, 2, "tip")],
    "ask_for_file": [(OURS, 1, "filters")],
    "exporter": [(OURS, 1, "title"), (OURS, 2, "filters")],
    "Section": [(OURS, 1, "title")],
    "Setting": [(OURS, 3, "label"), (OURS, 4, "tip"), ("App::Property", 4, "tip")],
    "Property": [("App::Property", 2, "tip")],
    "appendMenu": [("Workbench", 0, "")],
    "appendToolbar": [("Workbench", 0, "")],
    "addPreferencePage": [("QObject", 1, "")],
}
# Names whose values are texts, though they reach `tr` only from another place.
ATTRIBUTES = dict.fromkeys(("ROLE", "FOLDER", "COLUMNS", "UNROUTED", "ROUTED", "OUT_OF_DATE"), OURS)
ATTRIBUTES |= dict.fromkeys(("JSON", "LISTS", "NEW_LISTS", "TITLE", "TITLES"), OURS)
ATTRIBUTES |= dict.fromkeys(("MenuText", "ToolTip"), "Workbench")


def literals(node, scopes):
    """The texts that an expression may stand for. Names are sought from the innermost scope out."""
    match node:
        case ast.Constant(value=str(text)) if text:
            yield text
        case ast.IfExp():
            yield from literals(node.body, scopes)
            yield from literals(node.orelse, scopes)
        case ast.Dict(values=values) | ast.Tuple(elts=values) | ast.List(elts=values):
            for value in values:
                yield from literals(value, scopes)
        case ast.Subscript():
            yield from literals(node.value, scopes)
        case ast.Name(id=name):
            for depth, scope in enumerate(scopes):
                within = ast.walk(scope) if isinstance(scope, ast.FunctionDef) else scope.body
                values = [value for each in within for n, value in assigned(each) if n == name]
                for value in values:
                    yield from literals(value, scopes[depth + 1 :])
                if values:
                    return


def assigned(node):
    if isinstance(node, ast.Assign | ast.AnnAssign) and node.value is not None:
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            if isinstance(target, ast.Name):
                yield target.id, node.value
            elif isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                pairs = zip(target.elts, node.value.elts, strict=False)
                yield from ((name.id, value) for name, value in pairs if isinstance(name, ast.Name))


def texts_in(node, scopes=()):
    """Pairs of a context and a text."""
    if isinstance(node, ast.Module | ast.FunctionDef):
        scopes = (node, *scopes)
    wanted = [(ATTRIBUTES[name], value) for name, value in assigned(node) if name in ATTRIBUTES]
    if isinstance(node, ast.Call):
        called = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
        given = dict(enumerate(node.args)) | {each.arg: each.value for each in node.keywords}
        wanted = [(c, given.get(k) or given.get(word)) for c, k, word in CALLS.get(called, ())]
    for context, value in wanted:
        yield from ((context, text) for text in literals(value, scopes))
    for child in ast.iter_child_nodes(node):
        yield from texts_in(child, scopes)


def template():
    contexts = defaultdict(lambda: defaultdict(set))
    for path in sorted(PACKAGE.rglob("*.py")):
        for context, text in texts_in(ast.parse(path.read_text(encoding="utf-8"))):
            contexts[context][text].add(path.relative_to(ROOT).as_posix())
    root = ElementTree.Element("TS", version="2.1", sourcelanguage="en")
    for name, texts in sorted(contexts.items()):
        context = ElementTree.SubElement(root, "context")
        ElementTree.SubElement(context, "name").text = name
        for text, files in texts.items():
            message = ElementTree.SubElement(context, "message")
            for file in sorted(files):
                ElementTree.SubElement(message, "location", filename=f"../../{file}")
            ElementTree.SubElement(message, "source").text = text
            ElementTree.SubElement(message, "translation", type="unfinished")
    ElementTree.indent(root)
    return ElementTree.ElementTree(root)


if __name__ == "__main__":
    template().write(TRANSLATIONS / f"{OURS}.ts", encoding="utf-8", xml_declaration=True)
