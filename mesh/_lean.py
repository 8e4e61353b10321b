"""What a large mixed mesh gives up, step by step, to stay within 2 GB in CalculiX.

The steps go from the least harmful to the most, and each keeps those before it:

1. The strips of `minor` pairs lose two elements across the contact.
2. The body's layers at a loaded face end get half as thick again.
3. The closest sections of minor pairs' strips get twice as far apart.
4. The body's layers no longer crowd under a tip corner that bears on the seam.
5. The other strips lose two elements across.
6. Their closest sections get twice as far apart.
7. The body's other layers get a third thicker.
"""

from dataclasses import replace

from ._density import Density
from ._face import Patch

# The weighted nodes above which each step is taken. The first two also keep the time down.
MOST_NODES = 30_000, 33_000, 36_500, 37_000, 37_000, 37_000, 37_000
WEIGHTS = 0.87, 1.13  # of a strip's node and of the body's, by their measured share of the memory


def strip_density(patch: Patch, density: Density) -> Density:
    """The counts of one pair's strips. An idle pair's are coarse in any mesh."""
    step, across, along = density.lean, density.across_contact, density.along_contact
    if patch.idle:
        across, along = (2 * max(2, round(0.3 * each)) for each in (across, along))
        depth = min(density.depth, density.quadratic.depth)
        return replace(density, across_contact=across, along_contact=along, depth=depth)
    narrower, longer = (step >= 1, step >= 3) if patch.minor else (step >= 5, step >= 6)
    return replace(density, across_contact=across - 2 * narrower, along_contact=along >> longer)


def layer_sizes(density: Density) -> tuple[float, float, float]:
    """Of the body's layers: the sizes in modules at a loaded face end and under a corner on the
    seam, and a factor on the others. From 0.8 at the end, a root stress under a short load there
    would be 4 % too high."""
    step = density.lean
    return 0.6 if step >= 2 else 0.4, 3.0 if step >= 4 else 0.5, 4 / 3 if step >= 7 else 1.0
