"""Cases for the tests."""

from dataclasses import replace

import numpy as np
import pytest

from gearfea.pipeline import InputError, load_case
from gearfea.pipeline._model._setup import set_up
from gearfea.solvers.calculix import CalculiX

SPUR = {
    "pair": {"normal_module": 2.0},
    "pinion": {"teeth": 20, "face_width": 16.0},
    "gear": {"teeth": 41, "face_width": 16.0},
    "load": {"torque": 40.0},
    "analysis": {"positions": [0.0]},
}
# Overrides that make SPUR's gear a shaper-cut ring.
RING = {
    "gear__internal": True,
    "gear__teeth": 70,
    "pinion__profile_shift": 0.3,
    "gear__profile_shift": -0.3,
    "gear__tool": {"teeth": 30, "tip_radius_factor": 0.2},
}
# The least that CalculiX can be given and still find a patch.
TINY = {
    "preset": "draft",
    "across_contact": 6,
    "fillet": 6,
    "depth": 2,
    "rim": 1,
    "along_contact": 4,
    "along_face": 3,
}


def case(base=SPUR, **keys):
    """A case with overrides, whose dots are written as double underscores.

    It stands at angle 0 unless it, or an override, says otherwise: a cycle takes ten times as long.
    """
    found = load_case(base, {key.replace("__", "."): value for key, value in keys.items()})
    if found.analysis.positions == "auto" and "analysis__positions" not in keys:
        return load_case(found, {"analysis.positions": [0.0]})
    return found


def setup(base=SPUR, **keys):
    return set_up(case(base, **keys))


def contact_model(made, angle):
    """The plain model of a setup, at a pinion angle in radians."""
    return CalculiX(elements="C3D8").model(replace(made.problem, angles=(angle,)), 0)


def pair(base=SPUR, **keys):
    return setup(base, **keys).pair


def random_setups(seed, count):
    """Valid unmodified pairs, drawn over the whole range that the product claims."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    while count:
        module, internal = spread(0.3, 50), bool(rng.random() < 0.4)
        teeth = sorted(round(spread(5.6, 300)) for _ in range(2))
        width = module * rng.uniform(5, 16)
        data = {
            "pair": {
                "normal_module": module,
                "pressure_angle": rng.uniform(14.5, 30),
                "helix_angle": rng.uniform(-45, 45) * (rng.random() < 0.7),
            },
            "load": {
                "torque": spread(5, 60) * module * width * module * teeth[0] / 2e3,
                "flank": rng.choice(["left", "right"]),
            },
        }
        for name, z in zip(("pinion", "gear"), teeth, strict=True):
            data[name] = {
                "teeth": z,
                "face_width": width * rng.choice([1, 1, 1.15]),
                "profile_shift": rng.uniform(-0.8, 1),
                "tooth_thinning": module * rng.choice([0, 0.04]),
                "tool": {"tip_radius_factor": [None, None, 0.0, 0.15, "full"][rng.integers(5)]},
            }
            if rng.random() < 0.25:
                data[name]["tool"] |= {"type": "shaper", "teeth": rng.integers(12, 60)}
        data["gear"]["internal"] = internal
        try:
            found = set_up(load_case(data))
        except InputError:
            continue
        grazing = any(each.name == "tip-to-fillet interference" for each in found.diagnoses)
        if grazing or found.pair.transverse_contact_ratio + found.pair.overlap_ratio < 1:
            continue
        count -= 1
        yield found


def ordinary_cases(seed, count):
    """Case mappings of valid pairs as engineers type them, in plain numbers.

    They take turns at being unmodified, linearly tip-relieved, relieved with lead crowning and
    skew, and the same with parabolic relief. A shorter run is the start of a longer one.
    """
    rng = np.random.default_rng(seed)
    for index in range(count):
        # Drawn once, so that refused rings do not lower their share.
        ring = bool(rng.random() < 1 / 6)
        while not _is_sound(data := _ordinary_case(rng, ring, index % 4)):
            pass
        yield data


ODD_KINDS = (
    "high contact ratio",
    "undercut",
    "light load",
    "plastic",
    "steep helix",
    "narrow face",
    "wide face",
    "ratio 10",
    "small module",
    "close ring",
    "misaligned",
    "thin web",
)


def odd_cases(seed, count):
    """Case mappings of rarer pairs: the `ODD_KINDS` in turn, each of which is its case's title.

    Half are unmodified, and the rest have one of the ordinary pairs' modifications. A shorter run
    is the start of a longer one.
    """
    rng = np.random.default_rng(seed)
    for index in range(count):
        kind, flanks = ODD_KINDS[index % len(ODD_KINDS)], int(rng.choice([0, 0, 0, 1, 2, 3]))
        while not _is_sound(data := _odd_case(rng, kind, flanks)):
            pass
        yield data


def _odd_case(rng, kind, flanks):
    """An ordinary pair with one thing changed, and the same line load for each module."""

    def between(low, high, digits):
        return round(float(rng.uniform(low, high)), digits)

    def size():
        """What the torque goes with."""
        radius = pinion["teeth"] * pair["normal_module"] / np.cos(np.radians(pair["helix_angle"]))
        return pair["normal_module"] * gear["face_width"] * radius

    data = {"title": kind} | _ordinary_case(rng, kind == "close ring", flanks)
    pair, pinion, gear = data["pair"], data["pinion"], data["gear"]
    module, ratio, before = pair["normal_module"], gear["teeth"] / pinion["teeth"], size()
    load = 1.0  # over the usual one
    if kind == "high contact ratio":
        pair |= {"pressure_angle": 17.5, "helix_angle": min(pair["helix_angle"], 12.0)}
        pinion["teeth"] = int(rng.integers(32, 50))
        gear["teeth"] = round(ratio * pinion["teeth"])
        radius = module / np.cos(np.radians(pair["helix_angle"])) / 2
        for each in pinion, gear:
            each["tip_diameter"] = round(float(2 * radius * each["teeth"] + 2.5 * module), 3)
            each |= {"profile_shift": 0.0, "tool": {"addendum_factor": 1.5, "tip_radius_factor": 0.2}}  # fmt: skip
    elif kind == "undercut":
        pair |= {"pressure_angle": 20.0, "helix_angle": min(pair["helix_angle"], 12.0)}
        pinion |= {"teeth": int(rng.integers(8, 13)), "profile_shift": between(0, 0.2, 2)}
    elif kind == "light load":
        load = 0.05
    elif kind == "plastic":
        gear["material"] = {"youngs_modulus": between(2500, 4000, -2), "poisson_ratio": 0.38}
        load = 0.1
    elif kind == "steep helix":
        pair["helix_angle"] = between(35, 45, 0)
    elif kind in ("narrow face", "wide face"):
        pinion["face_width"] = gear["face_width"] = module * (3 if kind == "narrow face" else 30)
    elif kind == "ratio 10":
        gear["teeth"] = 10 * pinion["teeth"] + 1
    elif kind == "small module":
        pair["normal_module"] = 0.3
        for each in pinion, gear:
            each["face_width"] = round(each["face_width"] * 0.3 / module, 3)
            for key in {"tip_relief", "lead_crowning"} & set(each.get("modifications", ())):
                each["modifications"][key] = round(each["modifications"][key] * 0.3 / module, 6)
    elif kind == "close ring":
        pinion |= {"teeth": int(rng.integers(30, 60)), "profile_shift": between(0, 0.3, 2)}
        gear |= {"teeth": pinion["teeth"] + 8, "profile_shift": between(-0.7, -0.3, 2)}
    elif kind == "misaligned":
        # The gap across the face is three to six times the teeth's deflection.
        gap = between(3, 6, 1) * 0.004 * module * rng.choice([-1, 1])
        pair["skew"] = round(float(np.degrees(gap / gear["face_width"])), 4)
    elif kind == "thin web":
        gear["teeth"] = max(gear["teeth"], 45)
        diameter = module * gear["teeth"]
        gear |= {"rim_thickness": module * between(2, 3.5, 1), "bore_diameter": 0.25 * diameter}
        gear["web"] = {
            "thickness": round(between(0.12, 0.2, 2) * gear["face_width"], 2),
            "offset": round(between(-0.2, 0.2, 2) * gear["face_width"], 2),
            "hub_diameter": round(0.4 * diameter, 2),
        }
    data["load"]["torque"] = float(f"{load * data['load']['torque'] * size() / before:.4g}")
    return data


def _is_sound(data):
    try:
        found = set_up(load_case(data))
    except InputError:
        return False
    return not any(each.name == "tip-to-fillet interference" for each in found.diagnoses)


def _ordinary_case(rng, ring, kind):
    def between(low, high, digits):
        return round(float(rng.uniform(low, high)), digits)

    module = float(rng.choice([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16]))
    teeth, width = int(rng.integers(15, 36)), module * between(7, 20, 0)
    helix = between(5, 30, 0) if rng.random() < 0.7 else 0.0
    line_load = module * between(35, 90, 1)  # N/mm, on the reference circle
    radius = teeth * module / np.cos(np.radians(helix)) / 2
    data = {
        "pair": {
            "normal_module": module,
            "pressure_angle": float(rng.choice([17.5, 20, 20, 22.5, 25])),
            "helix_angle": helix,
        },
        "pinion": {
            "teeth": teeth,
            "face_width": width + module * (rng.random() < 0.3),
            "profile_shift": between(-0.3, 0.45, 2),
        },
        "gear": {
            "teeth": int(np.clip(teeth * rng.uniform(1.1, 4.5), 1.1 * teeth + 1, 4.5 * teeth)),
            "face_width": width,
            "profile_shift": between(-0.3, 0.45, 2),
            "internal": ring,
        },
        "load": {"torque": float(f"{line_load * width * radius / 1e3:.4g}")},
    }
    deflection = line_load / 16e3  # mm
    if kind >= 1:
        relief = {
            "tip_relief": round(deflection * between(1.2, 1.9, 2), 4),
            "tip_relief_shape": "parabolic" if kind == 3 else "linear",
        }
        data["pinion"]["modifications"], data["gear"]["modifications"] = dict(relief), dict(relief)
    if kind >= 2:
        crowning = round(deflection * between(0.5, 1.2, 2), 4)
        data["pinion"]["modifications"]["lead_crowning"] = crowning
        # Over the face, the skew opens a gap of up to one deflection.
        data["pair"]["skew"] = round(float(np.degrees(rng.uniform(-1, 1) * deflection / width)), 4)
    return data


def slow(*values):
    """A test's parameters that are left to `make test-slow`."""
    return pytest.param(*values, marks=pytest.mark.slow)


def seeds(quick, count):
    """`make test` takes the first few, and `make test-slow` the rest."""
    return [*range(quick), *map(slow, range(quick, count))]
