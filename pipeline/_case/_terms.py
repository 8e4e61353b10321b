"""The lower folders' messages in the words of a case file.

Those folders know no keys. Where they must point at an input they write a term of their own in
angle brackets, such as ⟨tooth pairs⟩, and here it becomes the key that the user can change.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ...solvers import SolverError
from ...surfaces import InputError

KEYS = {
    "mesh": "analysis.mesh",
    "tooth pairs": "analysis.tooth_pairs",
}


def with_keys(text: str) -> str:
    return re.sub("⟨(.*?)⟩", lambda found: KEYS.get(found[1], found[0]), text)


@contextmanager
def naming_keys() -> Iterator[None]:
    """Errors that leave the block, or the function that it decorates, name keys."""
    try:
        yield
    except (InputError, SolverError) as error:
        error.args = (with_keys(str(error)),)
        raise
