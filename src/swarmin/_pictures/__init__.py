"""The parts of `plot`, which are imported only when a picture is drawn."""
