"""The error that marks one run of a program as failed."""


class ProgramFailure(RuntimeError):
    """The program ran, but gave no value. The text is the reason, with the end of its errors."""
