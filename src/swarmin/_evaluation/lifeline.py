"""Ends a worker with every process that it started: on demand, or when its parent dies."""

from __future__ import annotations

import collections
import contextlib
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any


def _parents() -> dict[int, int]:
    """Map each process to its parent."""
    parents = {}
    if sys.platform == "linux":
        for name in filter(str.isdigit, os.listdir("/proc")):
            with contextlib.suppress(OSError, IndexError):
                after_name = Path("/proc", name, "stat").read_bytes().rpartition(b")")[2]
                parents[int(name)] = int(after_name.split()[1])
    else:
        table = subprocess.run(["ps", "-A", "-o", "pid=", "-o", "ppid="], capture_output=True)
        parents = {int(pid): int(of) for pid, of in map(bytes.split, table.stdout.splitlines())}
    return parents


def _descendants(pids: list[int]) -> list[int]:
    children = collections.defaultdict(list)
    with contextlib.suppress(OSError, ValueError):
        for pid, parent in _parents().items():
            children[parent].append(pid)
    family = list(pids)
    for pid in family:
        family += children.pop(pid, ())
    return family[len(pids) :]


def kill_families(workers: list[int]) -> None:
    """A worker's group holds its orphans too, and its descendants those that left the group."""
    if sys.platform == "win32":
        for pid in workers:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True)
    elif workers:
        for pid in _descendants(workers) + workers:
            for kill in (os.killpg, os.kill):  # it need not lead a group
                with contextlib.suppress(OSError):
                    kill(pid, signal.SIGKILL)


def hold_on(lifeline: Any) -> None:
    """Run this first in each worker, with a pipe whose other end only the parent holds."""

    def watch() -> None:
        with contextlib.suppress(EOFError, OSError):
            lifeline.recv()  # nothing is ever sent
        kill_families([os.getpid()])

    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    else:
        os.setsid()
    threading.Thread(target=watch, daemon=True).start()
