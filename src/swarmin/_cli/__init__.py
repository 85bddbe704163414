"""The `swarmin` command."""
