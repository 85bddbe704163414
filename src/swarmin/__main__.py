"""Runs the command line as `python -m swarmin`."""

import sys

from swarmin._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
