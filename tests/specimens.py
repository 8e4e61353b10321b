"""The pairs of the validation runs, as (base case, overrides)."""


def _pair(module, teeth, width, torque, **keys):
    base = {
        "pair": {"normal_module": module},
        "pinion": {"teeth": teeth[0], "face_width": width},
        "gear": {"teeth": teeth[1], "face_width": width},
        "load": {"torque": torque},
    }
    return base, keys


CROWNED = {
    "Module 1, 25/50, spur, template": _pair(
        1, (25, 50), 10, 2, gear__tool__guide_radius=60, gear__tool__profile_radius=120
    ),
    "Module 2, 31/40, 25° left, template": _pair(
        2, (31, 40), 22, 30, pair__helix_angle=-25, pair__pressure_angle=22.5,
        pinion__tool__guide_radius=150, pinion__tool__profile_radius=150,
    ),
    "Module 6, 14/45, 10°, shifted, lead crowning": _pair(
        6, (14, 45), 60, 250, pair__helix_angle=10, pinion__profile_shift=0.4,
        gear__profile_shift=-0.1, pinion__modifications__lead_crowning=0.08,
        pinion__modifications__profile_crowning=0.05,
    ),
    "Module 10, 20/63 ring, spur, lead crowning": _pair(
        10, (20, 63), 90, 2500, gear__internal=True, pinion__profile_shift=0.4,
        gear__profile_shift=-0.4, pinion__modifications__lead_crowning=0.15,
        pinion__modifications__profile_crowning=0.08,
    ),
    "Module 20, 19/29, 8°, template on both": _pair(
        20, (19, 29), 220, 14000, pair__helix_angle=8, pinion__tool__guide_radius=4000,
        gear__tool__guide_radius=4000, gear__tool__profile_radius=2500,
    ),
}  # fmt: skip

_RELIEF = {"tip_relief": 0.0073}
# Ordinary pairs that are hard on CalculiX's mesh, at angle 0.
HARD = {
    "short loads near the face ends": _pair(
        1.5, (23, 69), 21, 32.93, pair__helix_angle=29, pair__pressure_angle=25,
        pinion__profile_shift=0.24, gear__profile_shift=0.38,
        pinion__modifications=_RELIEF, gear__modifications=_RELIEF,
    ),
    "the peak beside a face end, on a ring": _pair(
        4, (33, 51), 40, 635.3, pair__helix_angle=30, pair__pressure_angle=25, gear__internal=True,
        pinion__face_width=44, pinion__profile_shift=0.08, gear__profile_shift=0.1,
    ),
    "a tip corner on the form circle": _pair(
        3, (33, 49), 33, 335.4, pair__helix_angle=14, pair__pressure_angle=17.5,
        pinion__profile_shift=-0.25, gear__profile_shift=-0.2,
    ),
    "the peak beside a tip corner, at a steep helix": _pair(
        12, (24, 59), 180, 18930, pair__helix_angle=30, pair__pressure_angle=25,
        pinion__profile_shift=0.31, gear__profile_shift=0.26,
    ),
    "an undercut's edge under load": _pair(
        5, (15, 26), 75, 1182, pair__helix_angle=12, pair__pressure_angle=17.5,
        pinion__face_width=80, pinion__profile_shift=-0.04, gear__profile_shift=-0.26,
    ),
    "the peak beside a kink, under a crown": _pair(
        8, (26, 98), 136, 10370, pair__helix_angle=18, pair__skew=-0.0037,
        pinion__profile_shift=-0.04, gear__profile_shift=0.16,
        pinion__modifications={"tip_relief": 0.0523, "lead_crowning": 0.041},
        gear__modifications={"tip_relief": 0.0523},
    ),
    "the highest root stress under a kink": _pair(
        3, (25, 71), 36, 356.5, pair__helix_angle=12, pair__pressure_angle=25, pair__skew=-0.0188,
        pinion__face_width=39, pinion__profile_shift=0.29, gear__profile_shift=0.11,
        pinion__modifications={"tip_relief": 0.0232, "lead_crowning": 0.0155},
        gear__modifications={"tip_relief": 0.0232}, gear__internal=True,
    ),
}  # fmt: skip

CYCLES = {
    "fzg-c": ("fzg-c", {}),
    "ring": ("ring", {}),
    "misaligned-crowned": ("misaligned-crowned", {"analysis__positions": 4}),
    "chen-tsay-involute": ("chen-tsay-involute", {"analysis__positions": 4}),
}

_AT_ZERO = {"analysis__positions": [0.0]}
COMPARED = {
    "crowned: `chen-tsay`": ("chen-tsay", {}),
    "spur: `fzg-c`, one pair": ("fzg-c", _AT_ZERO),
    "thin rim: 27/34, rims 1.2 modules, unequal faces": _pair(
        3, (27, 34), 15, 90, pinion__rim_thickness=3.6, gear__rim_thickness=3.6, pinion__face_width=18,
        pinion__rim_support="rigid", gear__rim_support="rigid",
    ),
    "steel on plastic: 20/40, two pairs": _pair(
        2, (20, 40), 12, 4, analysis__positions=[8.0], gear__material__youngs_modulus=2800,
        gear__material__poisson_ratio=0.38,
    ),
    "ring: `ring`, two pairs": ("ring", {"analysis__positions": [-8.0]}),
    "high contact ratio: 44/63, 17.5°": _pair(
        2, (44, 63), 10, 70, pair__pressure_angle=17.5, pinion__tip_diameter=92.8,
        gear__tip_diameter=130.8, pinion__tool__addendum_factor=1.5, gear__tool__addendum_factor=1.5,
        pinion__tool__tip_radius_factor=0.3, gear__tool__tip_radius_factor=0.3,
        analysis__positions=[0.0],
    ),
    "misaligned: `misaligned-crowned`": ("misaligned-crowned", _AT_ZERO),
    "helical: 23/41, 18°, unmodified": _pair(
        3, (23, 41), 16, 90, pair__helix_angle=18, analysis__positions=[6.0]
    ),
}  # fmt: skip


def _narrow(angle, **keys):
    """240 N/mm on a face of four modules, which leaves room for a very fine band."""
    return _pair(
        4, (23, 47), 16, 177, pinion__profile_shift=0.2, analysis__positions=[angle], **keys
    )


_ROUNDED = {"pinion__tip_rounding": 0.4, "gear__tip_rounding": 0.4}
_BLENDED = {"tip_relief": 0.018, "relief_blend": 1.2}
# In each, the reference pair touches on the rounding or the blend.
ROUNDED_EDGES = {
    "across the start of the gear's rounding": _narrow(-10.94, **_ROUNDED),
    "on the pinion's rounding": _narrow(13.8, **_ROUNDED),
    "on the pinion's blend": _narrow(6.8, pinion__modifications=_BLENDED, gear__modifications=_BLENDED),
}  # fmt: skip
