"""The steady stress that a gear's own turning puts into its fillets.

The body is a rotating disc in plane stress, of one thickness or stepped at a web. The teeth pull on
its root circle, and the gaps between them notch its hoop stress. Every stress here is over ρ ω²,
and so in mm², until the last step.
"""

import math
from weakref import WeakKeyDictionary

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Values

_known: WeakKeyDictionary[Gear, float] = WeakKeyDictionary()


def centrifugal_stress(gear: Gear, speed: Values) -> Values:
    """The fillets' highest centrifugal stress in MPa, at the gear's own speeds per minute. It lies
    near the middle of the gap, so its sum with a bending peak is an upper bound."""
    if gear.is_rack:
        return 0.0 * speed
    if gear not in _known:
        _known[gear] = notch_factor(gear) * hoop_stress(gear, teeth_pull(gear))
    # 1e-12 turns kg/m³ × mm² / s² into MPa.
    return 1e-12 * gear.material.mass_density * (speed * math.pi / 30) ** 2 * _known[gear]


def teeth_pull(gear: Gear) -> float:
    """The teeth's centrifugal force for each area of the root circle: ∫ θ(r) r² dr over a tooth of
    angular thickness θ, divided by one pitch of that circle."""
    total = 0.0
    for side, fillet in gear.fillets(0.0).items():
        radius = np.linspace(fillet[-1, 0], gear.tip_radius, 12)
        flank = np.column_stack([radius, gear.flank(side).involute_half_angle(radius)])
        radius, angle = np.vstack([fillet, flank]).T
        moment = angle * radius**2
        total += abs(float(np.diff(radius) @ (moment[1:] + moment[:-1]) / 2))
    return total / (gear.pitch_angle * gear.root_radius)


def hoop_stress(gear: Gear, pull: float) -> float:
    """The hoop stress at the root circle, where it is highest along the face, without the notch.

    A bore or a ring's outside is free: a fit can press on it, but not hold it back.
    """
    root, width, web = gear.root_radius, gear.face_width, gear.web
    axis = 1e-4 * root  # a hole this small is not felt at the root
    if gear.rim is None and not gear.internal:
        return _disc(gear, [(axis, root, width)], pull)
    rim = gear.bore_radius, root, width
    free = _disc(gear, [rim], pull)
    if web is None or gear.support is None:
        return free
    hub = gear.support.seat_radius or axis, web.hub_radius, width
    mean = _disc(gear, [hub, (web.hub_radius, gear.bore_radius, web.thickness), rim], pull)
    return max(mean, free + (mean - free) * _held_at_end(gear, web.offset))


def notch_factor(gear: Gear) -> float:
    """The fillets' highest stress over the hoop stress: 1.06 (p / l)^0.44, for the root circle's
    pitch p and the fillet's length l from the middle of the gap until it has turned by 60°.

    It is a fit to plane finite elements of spinning gears; docs/ratings.md gives its error.
    """
    lengths = []
    for side in LEFT, RIGHT:
        radius, angle = gear.fillets(0.0)[side].T
        steps = np.diff(radius * np.exp(1j * angle))
        steps = steps[np.abs(steps) > 1e-9 * gear.module]
        turn = np.maximum.accumulate(np.abs(np.angle(steps / steps[0])))
        along = np.cumsum(np.abs(steps)) - np.abs(steps) / 2
        lengths.append(float(np.interp(math.pi / 3, turn, along)))
    return float(1.06 * (gear.root_radius * gear.pitch_angle / min(lengths)) ** 0.44)


def _disc(gear: Gear, rings: list[tuple[float, float, float]], pull: float) -> float:
    """The hoop stress at the last end of `rings`, each (from, to, thickness), whose first end is
    free. In each, σ_r = a - b / r² - (3 + ν) r² / 8 and σ_θ = a + b / r² - (1 + 3ν) r² / 8.

    Two solutions are tracked, as (2,): one that spins, and one at rest with a unit hoop
    stress at the free end. The mix of them that bears the teeth's pull is the answer.
    """
    nu, spins = gear.material.poisson_ratio, np.array([1.0, 0.0])
    radial, hoop, before = np.zeros(2), 1 - spins, rings[0][2]

    def by_mass(radius: float) -> tuple[Array, Array]:
        return spins * (3 + nu) * radius**2 / 8, spins * (1 + 3 * nu) * radius**2 / 8

    for start, end, thickness in rings:
        # A step keeps the radial force and the hoop strain.
        jump, before = radial * (before / thickness - 1), thickness
        radial, hoop = radial + jump + by_mass(start)[0], hoop + nu * jump + by_mass(start)[1]
        a, b = (hoop + radial) / 2, (hoop - radial) / 2 * (start / end) ** 2
        radial, hoop = a - b - by_mass(end)[0], a + b - by_mass(end)[1]
    return float(hoop[0] + hoop[1] * (gear.sign * pull - radial[0]) / radial[1])


def _held_at_end(gear: Gear, offset: float) -> float:
    """How far a web holds back the farther end of its rim, over how far it does on average.

    The rim is a free beam on its own hoop stiffness, under a force in the middle (Hetényi). A web
    off the middle also tilts it, as far as if the web itself had no stiffness in bending.
    """
    radius, nu = (gear.root_radius + gear.bore_radius) / 2, gear.material.poisson_ratio
    x = min(gear.face_width * (3 * (1 - nu**2)) ** 0.25 / math.sqrt(radius * gear.rim_thickness), 4)
    bent = 2 * x * math.cosh(x / 2) * math.cos(x / 2) / (math.sinh(x) + math.sin(x))
    return bent - 6 * abs(offset) / gear.face_width
