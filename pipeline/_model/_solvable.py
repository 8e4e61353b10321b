"""What a case must meet for a solver or an export, beyond what a rating needs."""

from ...surfaces import InputError
from .._case._schema import Case

# Lamé's λ grows as 1 / (1 - 2ν), and displacement elements lock on the way there.
LARGEST_POISSON_RATIO = 0.48


def require_compressible(
    case: Case, user: str = "the solvers", members: tuple[str, ...] = ("pinion", "gear")
) -> None:
    """Refuse a member that is too nearly incompressible for `user`, such as "CalculiX"."""
    for name in members:
        ratio = getattr(case, name).material.poisson_ratio
        if ratio > LARGEST_POISSON_RATIO:
            raise InputError(
                f"{name}.material.poisson_ratio = {ratio:g} is too high for {user}: finite "
                f"elements lock in a material that keeps its volume. Use at most "
                f"{LARGEST_POISSON_RATIO:g}, or `gearfea rate`, which takes up to 0.5."
            )
