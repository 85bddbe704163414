"""Tables of evaluations: writing a log, and reading one back. See docs/logs.md.

Nothing here knows of a search, and it is imported only when a table is used.
"""
