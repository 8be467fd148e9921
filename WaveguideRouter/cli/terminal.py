"""Printing, showing progress, and Ctrl-C."""

from __future__ import annotations

import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


def say(lines: list[str]) -> None:
    try:
        print("".join(line + "\n" for line in lines), end="", flush=True)
    except BrokenPipeError:  # piped into `head`; the exit status must still be true
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def progress(quiet: bool) -> Iterator[Callable[[float, str], None]]:
    """Shows the latest report on a clock, so that short work is silent and long work never is."""
    latest, began, done = [(0.0, "starting")], time.monotonic(), threading.Event()
    on_terminal = sys.stderr.isatty()

    def tick() -> None:
        pause, width = 0.5 if on_terminal else 2.0, 0
        while not done.wait(pause):
            share, text = latest[0]
            line = f"[{share:4.0%} {time.monotonic() - began:4.0f} s] {text}"
            if on_terminal:
                line = line[: shutil.get_terminal_size().columns - 1]
                print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
                pause, width = 0.2, len(line)
            else:
                print(line, file=sys.stderr, flush=True)
                pause = min(10.0, pause + 1)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    clock = threading.Thread(target=tick, daemon=True)
    if not quiet:
        clock.start()
    try:
        yield lambda share, text: latest.__setitem__(0, (share, text))
    finally:
        done.set()
        if not quiet:
            clock.join()


@contextmanager
def stopping_on_interrupt(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C ends the search and keeps its routes; the second ends the program."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def handle(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()
        os.write(2, b"\nStopping, to write what is routed. Ctrl-C again writes nothing.\n")

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
