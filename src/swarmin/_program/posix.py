"""A program and every process that it starts, on Linux and macOS."""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
import threading
from typing import Any

from swarmin._program import killing

assert sys.platform != "win32"

# Nothing in Python runs once it is killed, so each program has a guard. That is told the program's
# id, and then waits on the pipe. It is a shell because that starts in under a millisecond.
_GUARD = 'read -r leader; read -r _; exec "$@" "$leader"'


def _start_guard(mark: str, scratch: str | None) -> subprocess.Popen[bytes] | None:
    sweep = [sys.executable, "-I", "-S", killing.__file__, mark, scratch or ""]
    try:
        return subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, "swarmin-guard", *sweep],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
    except FileNotFoundError:  # some containers have no shell
        return None


class Family:
    """A block that none of them outlives. If Python dies in it, `scratch` is removed too."""

    def __init__(self, scratch: str | None) -> None:
        # A variable of its own for each, so that a program that uses swarmin passes ours on.
        self._mark = f"SWARMIN_EVALUATION_{os.urandom(8).hex()}"
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.RLock()
        self._is_over = False
        self._guard = _start_guard(self._mark, scratch)
        self._strangers = killing.census()

    def __enter__(self) -> Family:
        return self

    def start(
        self, words: list[str], folder: str, pipes: dict[str, Any]
    ) -> subprocess.Popen[bytes]:
        environment = {**os.environb, b"PWD": os.fsencode(folder), self._mark.encode(): b"1"}
        self._process = subprocess.Popen(
            words, bufsize=0, cwd=folder, env=environment, start_new_session=True, **pipes
        )
        if self._guard and self._guard.stdin:
            with contextlib.suppress(BrokenPipeError):
                self._guard.stdin.write(b"%d\n" % self._process.pid)
        return self._process

    def wait(self) -> int:
        assert self._process
        return self._process.wait()

    def kill(self) -> None:
        """Any thread may call this."""
        with self._lock:
            if not self._is_over:
                # Ctrl-C inside Popen leaves a program whose id is not known. It has the mark.
                leader = self._process.pid if self._process else None
                killing.kill_program(leader, self._mark, self._strangers)
                self._is_over = True

    def __exit__(self, *_: object) -> None:
        try:
            self.kill()
            if self._guard:
                self._guard.kill()
        finally:
            # If a second Ctrl-C broke off the above, this sets the guard to work.
            if self._guard and self._guard.stdin:
                self._guard.stdin.close()
        for process in filter(None, (self._process, self._guard)):
            process.wait()
