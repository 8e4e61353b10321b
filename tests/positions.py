"""Made-up solutions whose results are known, on the flanks of real pairs.

The numbers are those of `gears.SPUR`: module 2, 20 and 41 teeth, 16 mm of face, steel.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from gearfea.post import read_positions
from gearfea.post.cycle._solution import solution_of
from gearfea.solvers import FilletStress, FlankLoad, Position, Solver
from gearfea.surfaces import LEFT, RIGHT
from gears import setup

STEEL = 206000 / (2 * (1 - 0.3**2))  # the contact modulus
SIN, COS = math.sin(math.radians(20)), math.cos(math.radians(20))
BASE, GEAR_BASE = 20 * COS, 41 * COS
PITCH_ROLL, LINE_OF_ACTION = 20 * SIN, 61 * SIN
TIP_ROLL = math.sqrt(22**2 - BASE**2)
START_ROLL = LINE_OF_ACTION - math.sqrt(43**2 - GEAR_BASE**2)
PITCH = math.radians(18)
FORCE = 40e3 / BASE
FACE = np.linspace(-8, 8, 41)


@cache
def problem(**keys):
    return setup(**keys).problem


@dataclass(frozen=True)
class Named(Solver):
    name: str = "made-up"
    title: str = "Made-up solver"
    has_friction: bool = False

    def solve(self, problem, indices, folder, progress):
        raise AssertionError("post-processing solves nothing")


def curvature(roll=PITCH_ROLL):
    """The spur pair's relative curvature."""
    return 1 / roll + 1 / (LINE_OF_ACTION - roll)


def cylinders(load, bend):
    """Peak pressure and half-width of a line contact (Johnson, Contact Mechanics, section 4.2)."""
    return np.sqrt(load * STEEL * bend / np.pi), np.sqrt(4 * load / (np.pi * STEEL * bend))


def ellipsoids(force, along, across):
    """Peak pressure and both semi-axes of a point contact (the same section)."""
    m = brentq(lambda m: (ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m)) - across / along, 0.01, 1 - 1e-12)  # fmt: skip
    a = (3 * force * (ellipk(m) - ellipe(m)) / (math.pi * m * STEEL * along)) ** (1 / 3)
    b = a * math.sqrt(1 - m)
    return 1.5 * force / (math.pi * a * b), a, b


def hertz_load(pair, line_load, angle=0.0, tooth=0, z=FACE, nodes=41):
    """Hertz's pressure under `line_load` per millimetre of face, on an external pair's ideal line.

    The nodes span 2.6 half-widths, and none lies on the peak.
    """
    pinion, slant = pair.pinion, math.cos(pair.pinion.base_helix_angle)
    line_load = np.broadcast_to(np.asarray(line_load, float), z.shape)
    middle = pair.ideal_roll(angle + tooth * pinion.pitch_angle, z)
    bend = slant * (1 / middle + 1 / pair.mate_roll(pinion, middle))
    peak, half_width = cylinders(line_load * slant, bend)
    share = np.linspace(-1.3, 1.3, nodes) + 0.3 * 2.6 / (nodes - 1)
    arc = np.where(half_width > 0, half_width, 0.1)[:, None] * share
    roll = np.sqrt(middle[:, None] ** 2 + 2 * pinion.base_radius * arc)
    own = pinion.flank_points(pair.side, pinion.radius(roll), z[:, None])
    points = pair.place(pinion, own, angle + tooth * pinion.pitch_angle)
    pressure = peak[:, None] * np.sqrt(np.maximum(1 - share**2, 0))
    force = float(np.trapezoid(line_load, z))
    return FlankLoad(tooth, z, roll, points, pressure, line_load, force, force * pair.gear.lever)


def fillet(member, side, peak, tooth=0, across=0.0):
    """Stress along the fillet, peaking at z = 4, radius 18 and 45°. `across` times it acts along z."""
    z = np.linspace(-8, 8, 5)
    along = np.tile(np.linspace(0, 1, 7), (5, 1))
    stress = peak * (1 - np.abs(z - 4) / 20)[:, None] * (1 - np.abs(along - 0.5))
    both = np.array([stress, across * stress])
    return FilletStress(member, tooth, side, z, along, 17.5 + along, 90 - 90 * along, both.max(axis=0), both.min(axis=0))  # fmt: skip


def fillets(pinion=(100, -120), gear=(80, -90)):
    return tuple(
        fillet(member, side, peak)
        for member, peaks in (("pinion", pinion), ("gear", gear))
        for side, peak in zip((LEFT, RIGHT), peaks, strict=True)
    )


def position(pair, loads, angle=0.0, loaded_te=0.01, **roots):
    """`loads` holds the line load of each tooth pair."""
    made = tuple(hertz_load(pair, load, angle, tooth) for tooth, load in loads.items())
    return Position(angle, loaded_te, made, fillets(**roots))


def summarise(problem, solver, numbered):
    """The solution of positions that are `numbered` by their index, without error bars."""
    indices = sorted(numbered)
    reads = read_positions(problem, [numbered[index] for index in indices])
    return solution_of(problem, solver, indices, reads)
