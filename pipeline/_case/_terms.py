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
    "full solver": "--solver ccx",
    "mesh": "analysis.mesh",
    "modulus": "youngs_modulus",
    "plane fineness": "root.fineness",
    "positions": "analysis.positions",
    "program": "ccx.executable",
    "time limit": "ccx.time_limit",
    "tooth pairs": "analysis.tooth_pairs",
    "torque": "load.torque",
}
# These follow the member's name, as in ⟨pinion shift⟩.
MEMBER_KEYS = {
    "shift": "profile_shift",
}
_ALL = KEYS | {
    f"{member} {term}": f"{member}.{key}"
    for member in ("pinion", "gear")
    for term, key in MEMBER_KEYS.items()
}


def with_keys(text: str) -> str:
    return re.sub("⟨(.*?)⟩", lambda found: _ALL.get(found[1], found[0]), text)


@contextmanager
def naming_keys() -> Iterator[None]:
    """Errors that leave the block, or the function that it decorates, name keys."""
    try:
        yield
    except (InputError, SolverError) as error:
        error.args = (with_keys(str(error)),)
        raise
