"""Stating a problem: its variables, constraints and objective. Nothing here runs a search."""
