"""A heap of indices for compiled loops, which keeps the cheapest few of many."""

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array


@inner
def sink(heap: Array, count: int, at: int, keys: Array) -> None:
    """Restore a heap of indices, largest key on top, after the key at one place has dropped."""
    item = heap[at]
    while 2 * at + 1 < count:
        child = 2 * at + 1
        if child + 1 < count and keys[heap[child + 1]] > keys[heap[child]]:
            child += 1
        if keys[heap[child]] <= keys[item]:
            break
        heap[at], at = heap[child], child
    heap[at] = item
