"""What the command line prints."""

from __future__ import annotations

import json
import math
from typing import Any

import numpy as np

from swarmin import Benchmark, Minima, Result, Stop


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN or infinity, so those become null."""
    if isinstance(value, (np.ndarray, list)):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value.name if isinstance(value, Stop) else value


def _point(x: Any) -> str:
    return "[" + ", ".join(f"{coordinate:.10g}" for coordinate in x) + "]"


def describe(outcome: Result | Minima, as_json: bool) -> str:
    if as_json:
        fields = {**(vars(outcome) if isinstance(outcome, Minima) else outcome), "history": None}
        return json.dumps({name: _plain(value) for name, value in fields.items()}, allow_nan=False)
    if isinstance(outcome, Minima):
        rows = zip(outcome.x, outcome.fun, strict=True)
        lines = [f"minima: {len(outcome)}", *(f"{fun:18.10g} at {_point(x)}" for x, fun in rows)]
    else:
        lines = [f"fun: {outcome.fun:.15g}", f"x: {_point(outcome.x)}"]
    lines.append(f"evaluations: {outcome.nfev}, iterations: {outcome.nit}, seed: {outcome.seed}")
    return "\n".join([*lines, outcome.message])


def _catalogue_row(benchmark: Benchmark) -> dict[str, Any]:
    dims = benchmark.dims
    return {
        "name": benchmark.name.lower(),
        "min_dim": dims[0],
        "max_dim": dims[-1],
        "bounds": benchmark.bounds()[0],
        "minimum_2d": benchmark.minimum(),
        "note": benchmark.note,
    }


def catalogue(as_json: bool) -> str:
    rows = [_catalogue_row(member) for member in sorted(Benchmark, key=lambda member: member.name)]
    if as_json:
        return json.dumps(rows)
    lines = [f"{'name':17} {'dims':5} {'box':16} {'2-D minimum':>12}  differs from the usual"]
    for row in rows:
        dims = f"{row['min_dim']}{'+' if row['max_dim'] > row['min_dim'] else ''}"
        box = "{:g}:{:g}".format(*row["bounds"])
        lines.append(f"{row['name']:17} {dims:5} {box:16} {row['minimum_2d']:12.7g}  {row['note']}")
    return "\n".join(line.rstrip() for line in lines)
