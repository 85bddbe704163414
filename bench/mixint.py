"""The share of BBOB's targets reached on COCO's bbob-mixint, on instances not used for tuning."""

import itertools
import statistics

from ablation import coco
from common import on_all_cores, print_table

SETTINGS = [(5, 200), (5, 2000), (10, 200), (10, 2000), (20, 1000)]  # dimensions, and budget
RUNS = list(itertools.product(range(1, 25), range(10)))  # function, and seed


def solve(task: tuple[int, int, int, int]) -> float:
    return coco("bbob-mixint", *task, part="nothing", first_instance=6)


if __name__ == "__main__":
    shares = [on_all_cores(solve, [(*setting, *run) for run in RUNS]) for setting in SETTINGS]
    head = [f"{dim}-D, {budget} x D" for dim, budget in SETTINGS]
    print_table(
        "Instances 6 to 10, twice each", head, [[statistics.fmean(each) for each in shares]]
    )
