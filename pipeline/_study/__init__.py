"""Many variants of a case, on this machine or a cluster. A study is its folder."""

from ._commands import status, study

__all__ = ["status", "study"]
