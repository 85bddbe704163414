"""Evaluation on processes, executors and clusters. Imported only when used."""
