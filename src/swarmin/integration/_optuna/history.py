"""What a study's trials show: its parameters, and which of them occur together."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

from optuna.distributions import BaseDistribution
from optuna.trial import FrozenTrial, TrialState

# A range that changes twice within this many trials depends on the other parameters. One that
# changes more seldom was changed by the user.
_SETTLING_TRIALS = 10


def branch_of(trial: FrozenTrial) -> frozenset[str]:
    """The parameters that the objective left to the sampler in this trial."""
    names = list(trial.params)  # at once, since another thread may be adding to a running trial
    return frozenset(name for name in names if not trial.distributions[name].single())


class History:
    """Reads each trial of one study once it has finished, whoever ran it."""

    def __init__(self, began: datetime | None) -> None:
        self.finished: list[FrozenTrial] = []
        self.unfinished: list[FrozenTrial] = []
        self.space: dict[str, BaseDistribution] = {}  # every parameter, with its latest range
        self.moving: set[str] = set()  # those whose range differs from trial to trial
        # A trial that lacks a new parameter took another branch, or else ran an older objective.
        # So these are the branches that have been completed since the last new parameter.
        self.branches: set[frozenset[str]] = set()
        self._began = began  # the first trial
        self._count = 0
        self._changed_at: dict[str, int] = {}

    def leads_to(self, trials: Sequence[FrozenTrial]) -> bool:
        """A name does not identify a study: storages may share one, and studies are deleted."""
        return len(trials) >= self._count and trials[0].datetime_start == self._began

    def read(self, trials: Sequence[FrozenTrial]) -> None:
        """`trials` are all those of the study, by number."""
        unread = [trials[each.number] for each in self.unfinished] + list(trials[self._count :])
        self._count = len(trials)
        self.unfinished = [trial for trial in unread if not trial.state.is_finished()]
        for trial in unread:
            if trial.state.is_finished():
                self._add(trial)

    def _add(self, trial: FrozenTrial) -> None:
        self.finished.append(trial)
        branch = branch_of(trial)
        for name in branch:
            if name not in self.space:
                self.space[name] = trial.distributions[name]
                self.branches.clear()
            elif name not in self.moving and trial.distributions[name] != self.space[name]:
                self._change_range(name, trial.distributions[name])
        if branch and trial.state == TrialState.COMPLETE:  # any other may have stopped halfway
            self.branches.add(branch)

    def _change_range(self, name: str, distribution: BaseDistribution) -> None:
        now = len(self.finished)
        if name in self._changed_at and now - self._changed_at[name] <= _SETTLING_TRIALS:
            self.moving.add(name)
        self.space[name], self._changed_at[name] = distribution, now
