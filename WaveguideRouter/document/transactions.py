"""One undo step for each command, and none for a command that fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD as App


@contextmanager
def transaction(doc: Any, name: str) -> Iterator[None]:
    """Recompute and commit on success; roll back on any error. Joins a step that is open."""
    if App.getActiveTransaction():
        yield
        doc.recompute()
        return
    # Headless documents keep no undo data, and without it nothing can be rolled back.
    undo_mode = doc.UndoMode
    doc.UndoMode = 1
    doc.openTransaction(name)
    try:
        yield
        doc.recompute()
    except BaseException:
        doc.abortTransaction()
        raise
    else:
        doc.commitTransaction()
    finally:
        doc.UndoMode = undo_mode
