"""What can go wrong."""


class Error(Exception):
    """A failure, with its place in the job where it has one. Lines and columns count from 1."""

    def __init__(self, message: str, file: str = "", line: int = 0, column: int = 0, excerpt: str = "") -> None:
        super().__init__(message, file, line, column, excerpt)
        self.message, self.file, self.line, self.column, self.excerpt = message, file, line, column, excerpt

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return "\n".join(filter(None, (f"{place}: {self.message}" if place else self.message, self.excerpt)))


class JobError(Error, ValueError):
    """The job, a setting or a file is wrong, or a method that it names cannot apply."""


class LimitError(Error):
    """The work is past a stated limit, or the memory or the disk."""


class Interrupted(Error):
    """The time limit came before there was anything to show."""


class DoubtWarning(UserWarning):
    """The answer may be wrong or incomplete. The command would end with status 1."""


class JobWarning(UserWarning):
    """A name is read as an unknown, and was likely meant otherwise."""
