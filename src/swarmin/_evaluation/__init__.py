"""Evaluating a problem: where that happens, and the loops that feed a run its values."""
