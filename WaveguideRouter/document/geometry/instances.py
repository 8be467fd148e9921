"""Instances: a solid or a mesh at one place, reached through Parts, Bodies and Links."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

import FreeCAD as App
import Part

from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.geometry.forms import Form, digest, form_of
from WaveguideRouter.document.geometry.memory import remembered
from WaveguideRouter.document.geometry.placements import (
    app_matrix,
    array_of,
    box_around,
    moved_points,
)
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component

MARGIN = "RoutingMargin"  # a length that a unit may have, which adds to the clearance

# Only a GUI hides the operands of these, so without one they may be used up and still visible.
CONSUMERS = {
    "Part::Boolean": ("Base", "Tool"),
    "Part::MultiFuse": ("Shapes",),
    "Part::MultiCommon": ("Shapes",),
    "Part::Compound": ("Links",),
    "Part::FilletBase": ("Base",),
    "Part::Thickness": ("Faces",),
    "Part::Refine": ("Source",),
    "Part::BodyBase": ("BaseFeature",),
}

_SOLID_ROLES = ("Waveguide", "Flanges", "Brackets")

Step = tuple[Any, str]  # an object, and its word in a sub-path


@dataclass(frozen=True, eq=False)
class Instance:
    steps: tuple[Step, ...]  # from the top of the tree down
    form: Form
    matrix: Array  # (4, 4), from the form's coordinates to global ones
    _components: dict[str, Component] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def key(self) -> str:
        return path_of(self.steps)

    @property
    def label(self) -> str:
        return str(self.steps[-1][0].Label)

    @property
    def is_waveguide(self) -> bool:
        """A waveguide or its hardware, as a link shows it."""
        return bool(role_of(self.steps[-1][0].getLinkedObject(True)))

    @cached_property
    def margin(self) -> float:
        return float(getattr(self.steps[-1][0], MARGIN, 0.0))

    @cached_property
    def digest(self) -> str:
        return digest(self.form.digest, self.matrix, *[self.margin] * bool(self.margin))

    @cached_property
    def box(self) -> Array:
        """The lowest and the highest corner, (2, 3), with its margin."""
        return box_around(moved_points(self.form.corners, self.matrix), self.margin)

    def component(self, name: str) -> Component:
        """The same one each time, since the checker keeps what it has prepared by identity."""
        if name not in self._components:
            self._components[name] = self.form.placed(name, self.matrix, self.margin)
        return self._components[name]

    @cached_property
    def inverse(self) -> Array:
        # numpy's would wake its threads, which costs far more than the arithmetic.
        return array_of(app_matrix(self.matrix).inverse())

    @property
    def address(self) -> tuple[Any, str]:
        """An object and a sub-path that stay true when it is dragged into or out of a Part."""
        first = next(k for k, (obj, _) in enumerate(self.steps) if not _is_part(obj))
        return self.steps[first][0], path_of(self.steps[first + 1 :])


def resolve(obj: Any, sub: str = "") -> tuple[Instance, str]:
    """The instance and the name of the element that `sub`, such as "Filter.Face3", points at."""
    if not hasattr(obj, "getSubObjectList"):
        raise InputError(tr("{name} is not a document object.", name=repr(obj)))
    path, _, element = Part.splitSubname(sub)
    if element and not any(element.startswith(k) for k in ("Face", "Edge", "Vertex")):
        path, element = f"{path}{element}.", ""
    chain, words = obj.getSubObjectList(path), [obj.Name, *path.split(".")[:-1]]
    if len(chain) != len(words):
        raise InputError(tr("{name} contains no {path}.", name=obj.Label, path=path.rstrip(".")))
    steps: list[Step] = []
    for link, word in [*_ancestors(obj), *zip(chain, words, strict=True)]:
        above = steps[-1][0].getLinkedObject(True) if steps else None
        if above is not None and above.isDerivedFrom("Part::BodyBase"):
            # A Body shows as one solid, whose elements are numbered as those of its tip.
            if element and link != above.Tip:
                text = "Pick {element} on the last feature of {name}."
                raise InputError(tr(text, element=element, name=above.Label))
            break
        if not (_is_folder(link) and (above is None or _is_part(above))):
            steps.append((link, _word(steps, link, word)))
    instance = _instance(tuple(steps)) if steps else None
    if instance is None or role_of(steps[-1][0]):
        raise InputError(tr("{name} is not a solid or a mesh of equipment.", name=chain[-1].Label))
    return instance, element


def obstacles(
    doc: Any,
    excluded: Collection[Any],
    forced: Collection[Any],
    hidden_too: bool = False,
    among: Collection[Any] | None = None,
) -> Iterator[Instance]:
    """All visible shapes and meshes, and those in `forced`, but none in `excluded`.

    With `among`, only what those of its objects show that are at the top of the tree.
    """
    found = _walk(doc, excluded, forced, hidden_too, among)
    return (each for each in found if isinstance(each, Instance))


def unreadable(
    doc: Any,
    excluded: Collection[Any],
    forced: Collection[Any],
    among: Collection[Any] | None = None,
) -> Iterator[tuple[str, str]]:
    """What should be among the obstacles, but is missing or out of date: its label, and why."""
    for each in _walk(doc, excluded, forced, False, among):
        if not isinstance(each, Instance):
            yield each.Label, _complaint(each)
        elif not each.is_waveguide and _has_failed(source := each.steps[-1][0]):
            yield source.Label, _complaint(source)


def members_of(obj: Any) -> list[Instance]:
    """All that an object shows, or would if it were visible."""
    steps = (*_ancestors(obj), (obj, _word(_ancestors(obj), obj, obj.Name)))
    found = _Walk(set(), set(), hidden_too=True).below(steps, True)
    return [each for each in found if isinstance(each, Instance)]


def _walk(
    doc: Any,
    excluded: Collection[Any],
    forced: Collection[Any],
    hidden_too: bool,
    among: Collection[Any] | None,
) -> Iterator[Any]:
    walk = _Walk(with_members(excluded), with_members(forced), hidden_too)

    def shown_by(obj: Any) -> list[Any]:
        if role_of(obj) or _is_folder(obj) or _parent(obj) is not None:
            return []
        return list(walk.below(((obj, obj.Name),), _shows(obj)))

    key = "all instances" if hidden_too else "instances"
    for obj in doc.Objects if among is None else among:
        yield from remembered(obj, key, partial(shown_by, obj), walk)


class _Walk(NamedTuple):
    excluded: set[Any]
    forced: set[Any]
    hidden_too: bool

    def below(self, steps: tuple[Step, ...], shown: bool) -> Iterator[Any]:
        """Instances, and the objects that should show something but cannot."""
        obj = steps[-1][0]
        shown = shown or obj in self.forced or (self.hidden_too and not _is_datum(obj))
        if obj in self.excluded or not (shown or self.forced):
            return
        target = obj.getLinkedObject(True)
        if target.isDerivedFrom("Part::Feature") or target.isDerivedFrom("Mesh::Feature"):
            if shown and role_of(target) in (None, *_SOLID_ROLES):
                yield from self._leaf(steps, target)
            return
        if shown and _is_broken_link(target):
            yield obj
        # The document's own waveguides are known by their routes; those of a link are not.
        linked = any(each.getLinkedObject(True) != each for each, _ in steps)
        for sub in obj.getSubObjects():
            child, word = obj.getSubObject(sub, retType=1), sub.rstrip(".")
            if child is None or (_is_folder(child) and _is_part(target)):
                continue
            if role_of(child):
                if linked and role_of(child) == "Waveguide":  # hiding one does not make room
                    yield from self.below((*steps, (child, word)), shown)
                continue
            state = obj.isElementVisible(word)
            visible = _shows(child) if state < 0 else bool(state)
            yield from self.below((*steps, (child, word)), shown and visible)

    def _leaf(self, steps: tuple[Step, ...], target: Any) -> Iterator[Any]:
        # A link that moves is not known to hold what it shows, but a Part is.
        is_own = len(steps) > 1 and all(_is_part(obj) for obj, _ in steps[:-1])
        work_out = partial(_instance, steps)
        instance = remembered(steps[-1][0], "leaf", work_out, steps) if is_own else work_out()
        if instance and instance.form.has_faces:
            yield instance
            # Hardware is built in the same coordinates as its waveguide.
            for obj in target.Hardware if role_of(target) == "Waveguide" else ():
                if (form := form_of(obj)) and form.has_faces:
                    yield Instance((*steps, (obj, obj.Name)), form, instance.matrix)
        elif _has_failed(target) and not target.isDerivedFrom("Part::Part2DObject"):
            yield steps[-1][0]


def _is_broken_link(obj: Any) -> bool:
    return bool(
        obj.hasExtension("App::LinkBaseExtension") and getattr(obj, "LinkedObject", 0) is None
    )


def _has_failed(obj: Any) -> bool:
    return not obj.getLinkedObject(True).isValid()


def _complaint(obj: Any) -> str:
    if _is_broken_link(obj.getLinkedObject(True)):
        text = (
            "{name} is a link whose file or object is missing, so nothing keeps clear of it: "
            "restore that, or exclude the link from the obstacles."
        )
    else:
        text = (
            "{name} could not be recomputed, so its shape is missing or out of date: "
            "repair it, or exclude it from the obstacles."
        )
    return tr(text, name=obj.Label)


def with_members(objects: Collection[Any]) -> set[Any]:
    """A folder stands for all that it holds."""
    found = set(objects)
    for obj in objects:
        if _is_folder(obj):
            found |= with_members(obj.Group)
    return found


def _instance(steps: tuple[Step, ...]) -> Instance | None:
    found = steps[0][0].getSubObject(path_of(steps[1:]), retType=2)
    if found is None:  # an origin's planes name a Part as their parent, but are not its children
        return None
    leaf, matrix, _ = found
    source, matrix = leaf.getLinkedObject(True, matrix, False)
    form = form_of(source)
    return None if form is None else Instance(steps, form, array_of(matrix))


def path_of(steps: tuple[Step, ...]) -> str:
    return "".join(f"{word}." for _, word in steps)


def _word(above: list[Step], obj: Any, given: str) -> str:
    """The word that `obstacles` uses too: an index in an array, and else the name."""
    if above and f"{obj.Name}." not in above[-1][0].getSubObjects():
        elements = getattr(above[-1][0], "ElementList", [])
        return str(elements.index(obj)) if obj in elements else given
    return str(obj.Name)


def _is_part(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("App::Part"))


def _is_folder(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("App::DocumentObjectGroup"))


def _is_datum(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("Part::Datum"))


def _shows(obj: Any) -> bool:
    if _is_datum(obj) or not obj.Visibility:
        return False
    if App.GuiUp:
        return True
    # Where another operand is hidden, somebody has meant this one to be seen.
    lists = map(_operands, obj.InList)
    return not any(obj in each and all(other.Visibility for other in each) for each in lists)


def _operands(user: Any) -> list[Any]:
    names = (name for kind, own in CONSUMERS.items() if user.isDerivedFrom(kind) for name in own)
    values = [getattr(user, name) for name in names]
    flat = (v for value in values for v in (value if isinstance(value, list | tuple) else [value]))
    return [each for each in flat if isinstance(each, App.DocumentObject)]


def _parent(obj: Any) -> Any | None:
    for user in obj.InList:
        if obj in getattr(user, "ElementList", ()) and user.getLinkedObject(True) == user:
            return user
    return obj.getParentGeoFeatureGroup()


def _ancestors(obj: Any) -> list[Step]:
    parent = _parent(obj)
    return [] if parent is None else [*_ancestors(parent), (parent, parent.Name)]
