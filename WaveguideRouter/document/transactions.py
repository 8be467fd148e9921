"""One undo step for each command, and none for a command that fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD as App

_in_progress: set[str] = set()  # the names of documents
_wanting_results: set[str] = set()
_for_macro: set[int] = set()  # the id of the step that was opened on a macro's behalf


@contextmanager
def transaction(doc: Any, name: str) -> Iterator[None]:
    """Recompute and commit on success; roll back on any error.

    Nested ones are part of the outermost, so many calls can share one step and one recompute.
    """
    if doc.Name in _in_progress:
        yield
        return
    _in_progress.add(doc.Name)
    try:
        with _undo_step(doc, name):
            yield
            doc.recompute()
    finally:
        _in_progress.remove(doc.Name)


def recompute_fully(doc: Any) -> None:
    """Return only when all waveguides have followed, even in the GUI."""
    _wanting_results.add(doc.Name)
    try:
        doc.recompute()
    finally:
        _wanting_results.discard(doc.Name)


def wants_results(doc: Any) -> bool:
    return doc.Name in _wanting_results


def open_for_macro(doc: Any, name: str) -> None:
    """A step that lasts until the next recompute or command."""
    doc.openTransaction(name)
    _for_macro.update(active[1] for active in [App.getActiveTransaction()] if active)


def close_for_macro() -> None:
    if (active := App.getActiveTransaction()) and active[1] in _for_macro:
        App.closeActiveTransaction()
    _for_macro.clear()


@contextmanager
def _undo_step(doc: Any, name: str) -> Iterator[None]:
    close_for_macro()
    if App.getActiveTransaction():  # the user's macro has opened one
        yield
        return
    # Headless documents keep no undo data, and without it nothing can be rolled back.
    undo_mode = doc.UndoMode
    doc.UndoMode = 1
    doc.openTransaction(name)
    try:
        yield
    except BaseException:
        doc.abortTransaction()
        raise
    else:
        doc.commitTransaction()
    finally:
        # A step that changed nothing would stay open, and swallow those of later commands.
        App.closeActiveTransaction()
        doc.UndoMode = undo_mode
