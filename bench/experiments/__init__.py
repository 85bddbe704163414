"""The experiments of the five papers, a module to a paper."""
