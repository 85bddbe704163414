"""Programs and files from each release keep working. The files in `releases` never change."""

import json
import pickle
import re
from pathlib import Path

import numpy as np
import promises
import pytest
from helpers import RELEASES, failing_after, fingerprint, finish, ripples

import swarmin

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
SAME_SEEDED_RESULTS = ("igpso", "gipso")
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def promised(release, part):
    return json.loads((release / "interface.json").read_text())[part]


def accepts_every_call(now, then):
    """Whether old parameters keep their place, kind and default, and new ones are optional."""
    positional = [each for each in then if each[1] in POSITIONAL]
    added = [each for each in now if each not in then]
    return (
        now[: len(positional)] == positional
        and all(each in now for each in then)
        and all(default is not None or kind.startswith("VAR_") for _, kind, default in added)
    )


@each_release
def test_python_names_arguments_and_defaults(release):
    today = promises.python_interface()
    for name, then in promised(release, "python").items():
        now = today[name]
        assert now == then or (isinstance(then, list) and accepts_every_call(now, then)), name


@each_release
def test_cython_declarations(release):
    def declarations(path):
        text = re.sub(r"#.*|enum:", "", path.read_text())
        text = re.sub(
            r"\(\s*([^()]*?),?\s*\)", lambda found: f"({' '.join(found[1].split())})", text
        )
        return {line.strip() for line in text.splitlines()}

    today = declarations(Path(swarmin.__file__).with_name("capi.pxd"))
    assert declarations(release / "capi.pxd") - today == set()


@each_release
def test_command_line_flags(release):
    today = promises.command_line_flags()
    for command, flags in promised(release, "command line").items():
        assert set(flags) <= set(today[command])


@each_release
@pytest.mark.parametrize("name", promises.SEARCHES)
def test_runs_interrupted_in_every_stage_resume(release, name, tmp_path):
    """To the release's own bits, unless the search's seeded results have changed since."""
    stored, path = np.load(release / "interrupted.npz"), tmp_path / "run.ckpt"
    keys = [key for key in stored if key.split()[0] == name and key != f"{name} end"]
    assert keys
    for key in keys:
        path.write_bytes(saved := stored[key].tobytes())
        records = promises.records_of(saved)
        with pytest.raises(InterruptedError) as caught:
            promises.search(name, failing_after(0, InterruptedError())[0], path)
        assert caught.value.partial_result.nfev == int.from_bytes(records["run.nfev"], "little")
        path.write_bytes(saved)
        outcome = promises.search(name, ripples, path)
        assert outcome.nfev == promises.SEARCHES[name][1]["maxfev"]
        if isinstance(outcome, swarmin.Result):
            assert outcome.success
            assert ripples(outcome.x) == outcome.fun <= np.frombuffer(records["best.score"])[0]
        if name in SAME_SEEDED_RESULTS:
            assert b"".join(fingerprint(outcome)) == stored[f"{name} end"].tobytes(), key


@pytest.mark.skipif(
    np.lib.NumpyVersion(np.__version__) < "1.26.1",
    reason="the stored arrays were pickled by NumPy 2, which older NumPy cannot read",
)
@each_release
def test_pickles_load(release):
    things, optimizer = pickle.loads((release / "public.pickle").read_bytes())
    assert things and set(things) <= set(promises.everything_public())
    result = finish(optimizer, ripples)
    assert (result.nfev, result.success) == (300, True)
    assert result.x.sum() == pytest.approx(1)
