"""Instances: a solid or a mesh at one place, reached through Parts, Bodies and Links."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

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

# Only a GUI hides the operands of these, so visibility cannot tell that they are used up.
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

Step = tuple[Any, str]  # an object, and its word in a sub-path


@dataclass(frozen=True, eq=False)
class Instance:
    steps: tuple[Step, ...]  # from the top of the tree down
    form: Form
    matrix: Array  # (4, 4), from the form's coordinates to global ones
    _components: dict[str, Component] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def key(self) -> str:
        return _path(self.steps)

    @property
    def label(self) -> str:
        return str(self.steps[-1][0].Label)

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
        return self.steps[first][0], _path(self.steps[first + 1 :])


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


def obstacles(doc: Any, excluded: Collection[Any], forced: Collection[Any]) -> Iterator[Instance]:
    """All visible solids and meshes, and those in `forced`, but none in `excluded`."""
    excluded, forced = with_members(excluded), with_members(forced)

    def descend(steps: tuple[Step, ...], shown: bool) -> Iterator[Instance]:
        obj = steps[-1][0]
        if obj in excluded or not (shown or forced):
            return
        shown = shown or obj in forced
        target = obj.getLinkedObject(True)
        if target.isDerivedFrom("Part::Feature") or target.isDerivedFrom("Mesh::Feature"):
            wanted = shown and role_of(target) in (None, "Waveguide")
            if wanted and (instance := _instance(steps)) and instance.form.has_bulk:
                yield instance
            return
        for sub in obj.getSubObjects():
            child, word = obj.getSubObject(sub, retType=1), sub.rstrip(".")
            if child is None or role_of(child) or (_is_folder(child) and _is_part(target)):
                continue
            state = obj.isElementVisible(word)
            visible = _shows(child) if state < 0 else bool(state)
            yield from descend((*steps, (child, word)), shown and visible)

    def shown_by(obj: Any) -> list[Instance]:
        if role_of(obj) or _is_folder(obj) or _parent(obj) is not None:
            return []
        return list(descend(((obj, obj.Name),), _shows(obj)))

    choice = frozenset(excluded), frozenset(forced)
    for obj in doc.Objects:
        yield from remembered(obj, "instances", partial(shown_by, obj), choice)


def with_members(objects: Collection[Any]) -> set[Any]:
    """A folder stands for all that it holds."""
    found = set(objects)
    for obj in objects:
        if _is_folder(obj):
            found |= with_members(obj.Group)
    return found


def _instance(steps: tuple[Step, ...]) -> Instance | None:
    found = steps[0][0].getSubObject(_path(steps[1:]), retType=2)
    if found is None:  # an origin's planes name a Part as their parent, but are not its children
        return None
    leaf, matrix, _ = found
    source, matrix = leaf.getLinkedObject(True, matrix, False)
    form = form_of(source)
    return None if form is None else Instance(steps, form, array_of(matrix))


def _path(steps: tuple[Step, ...]) -> str:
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


def _shows(obj: Any) -> bool:
    if obj.isDerivedFrom("Part::Datum") or not obj.Visibility:
        return False
    operands = (
        getattr(user, name)
        for user in obj.InList
        for kind, names in CONSUMERS.items()
        if user.isDerivedFrom(kind)
        for name in names
    )
    return not any(obj in (each if isinstance(each, list | tuple) else [each]) for each in operands)


def _parent(obj: Any) -> Any | None:
    for user in obj.InList:
        if obj in getattr(user, "ElementList", ()) and user.getLinkedObject(True) == user:
            return user
    return obj.getParentGeoFeatureGroup()


def _ancestors(obj: Any) -> list[Step]:
    parent = _parent(obj)
    return [] if parent is None else [*_ancestors(parent), (parent, parent.Name)]
