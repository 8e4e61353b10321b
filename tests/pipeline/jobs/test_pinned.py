"""No result changes unless the version does: see tests/pinned.py."""

import pytest
from pinned import differences, digest, jobs, stored

VERSION, PINNED = stored()
JOBS = jobs()


def marks(name):
    return pytest.mark.ccx if name == "ccx" else [] if "rate" in name else pytest.mark.slow


@pytest.mark.parametrize("name", [pytest.param(name, marks=marks(name)) for name in JOBS])
def test_the_results_are_those_of_this_version(name):
    assert PINNED[name]
    changed = differences(name, digest(JOBS[name]()), PINNED[name])
    assert not changed, f"If that is meant, raise the version from {VERSION} and run scripts/pin_results.py."  # fmt: skip
