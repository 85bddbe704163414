"""Rerun the five papers' experiments at their own size: print the tables, draw the pictures."""

import argparse

from experiments import gipso, igpso, qipso, reduction, sbpso
from tqdm import tqdm

PAPERS = {
    module.__name__.split(".")[1]: module for module in (reduction, sbpso, qipso, igpso, gipso)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PAPERS, help="one paper")
    only = parser.parse_args().only
    experiments = [
        each for name in ([only] if only else PAPERS) for each in PAPERS[name].EXPERIMENTS
    ]
    with tqdm(experiments, unit="experiment") as bar:
        for experiment in bar:
            bar.set_description(experiment.__name__)
            experiment()


if __name__ == "__main__":
    main()
