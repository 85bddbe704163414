"""Small programs for the tests of Command, and ways to watch their processes."""

import os
import time
from pathlib import Path

import pytest

posix_only = pytest.mark.skipif(os.name != "posix", reason="runs sh and awk")
linux_only = pytest.mark.skipif(not os.path.exists("/proc/self/stat"), reason="reads /proc")


def sh(script, *words):
    """The words are its $1, $2..."""
    return ["sh", "-c", script, "sh", *words]


def write_script(path, text):
    Path(path).write_text(f"#!/bin/sh\n{text}\n")
    Path(path).chmod(0o755)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def growing_timeouts():
    """A short one will do, unless the machine is so busy that it ends a program too early."""
    yield from (0.2, 2, 20)
    pytest.fail("no timeout was long enough")


def recorded():
    """The ids that programs have appended to the file `pids`."""
    return Path("pids").read_text().split() if Path("pids").exists() else []


def survivors():
    def is_alive(pid):
        try:
            return Path("/proc", pid, "stat").read_text().rpartition(")")[2].split()[0] not in "ZX"
        except OSError:
            return False

    assert recorded()
    return list(filter(is_alive, recorded()))
