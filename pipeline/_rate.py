"""The part of a result that needs no solver: geometry, unloaded contact, Hertz, AGMA and ISO."""

import math
import platform
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np

from ..rating import rate_agma, rate_hertz, rate_iso
from ..surfaces import (
    LEFT,
    RIGHT,
    Gear,
    Pair,
    curvatures,
    first_touch,
    flank_form,
    unloaded_transmission_error,
)
from ._load import CaseSource, load_case
from ._load_doubts import torque_doubts
from ._setup import Setup, set_up
from ._standards import agma_service, credit_doubts, iso_factors

Result = dict[str, Any]
RESULT_FORMAT = 1


def rate(case: CaseSource) -> Result:
    """Geometry, Hertz, AGMA and ISO, as `gearfea rate --json` prints them. Raises InputError."""
    return plain(rating_result(set_up(load_case(case))))


def rating_result(setup: Setup) -> Result:
    result: Result = {
        "format": RESULT_FORMAT,
        "title": setup.case.title,
        "versions": dict(_versions()),
        "case": setup.case.model_dump(exclude_none=True),
        **dict.fromkeys(["geometry", "unloaded", "hertz", "agma", "iso"]),
        "solutions": {},
        "checks": [],
        "warnings": [*torque_doubts(setup), *map(str, setup.diagnoses)],
    }
    if not setup.runs:
        return result
    pair, warnings = setup.pair, result["warnings"]
    ratings = {
        "hertz": rate_hertz(pair, setup.gear_torque),
        "agma": rate_agma(pair, setup.pinion_torque, agma_service(setup)),
        "iso": rate_iso(pair, setup.pinion_torque, iso_factors(setup)),
    }
    warnings += [note for rating in ratings.values() for note in rating.notes]
    warnings += credit_doubts(setup)
    if ratings["hertz"].values["contact"] == "point":
        warnings.append(
            "AGMA and ISO spread the load along full contact lines. They rate the uncrowned pair, "
            "not this point contact."
        )
    values = {name: rating.values for name, rating in ratings.items()}
    return result | {"geometry": _geometry(pair), "unloaded": _unloaded(pair)} | values


@cache
def _versions() -> dict[str, str]:
    """Of all that a figure may depend on."""
    found = {"gearfea": metadata.version("gearfea"), "python": platform.python_version()}
    for name in "numpy", "scipy", "scikit-fem", "gmsh", "pyvista-frd-reader":
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def plain(value: Any) -> Any:
    """The same in JSON's own types. A number that is not finite is a fault, and is never
    written."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray):
        # Curves carry the six digits that a solver can support.
        return plain([float(f"{each:.6g}") for each in value.tolist()])
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, np.float32):
        value = float(str(value))
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        raise FloatingPointError("a result is not finite")
    return value


def is_modified(pair: Pair) -> bool:
    """Whether the loaded flanks differ from involutes by enough to move the load."""
    return flank_form(pair).unevenness > 0


def _geometry(pair: Pair) -> Result:
    return {
        "center_distance": pair.center_distance,
        "working_pressure_angle": math.degrees(pair.working_pressure_angle),
        "base_helix_angle": math.degrees(pair.pinion.base_helix_angle),
        "transverse_contact_ratio": pair.transverse_contact_ratio,
        "overlap_ratio": pair.overlap_ratio,
        "normal_backlash": round(pair.normal_backlash, 12) + 0.0,
        "common_face_width": pair.common_width,
        "path_of_contact": pair.path,
        **{gear.name: _member(pair, gear) for gear in pair.members},
    }


def _member(pair: Pair, gear: Gear) -> Result:
    tip, module = gear.cutters[0].tip, gear.module
    land = sum(gear.tip_half_angle(side, 0.0) for side in (LEFT, RIGHT)) * gear.tip_radius
    return {
        "reference_diameter": 2 * gear.reference_radius,
        "base_diameter": 2 * gear.base_radius,
        "working_diameter": 2 * pair.working_radius(gear),
        "root_diameter": 2 * gear.root_radius,
        "form_diameter": 2 * gear.form_radius(pair.side),
        "active_root_diameter": 2 * float(gear.radius(pair.active_rolls(gear)[0])),
        "tip_diameter": 2 * gear.tip_radius,
        "tip_thickness": float(land) * math.cos(math.atan(gear.twist * gear.tip_radius)),
        "generating_shift": gear.generating_shift,
        "tooth_thinning": gear.thinning,
        "rim_thickness": gear.rim_thickness,
        "undercut": any(gear.is_undercut(side) for side in (LEFT, RIGHT)),
        "tool": {
            "type": "shaper" if gear.tool.teeth else "rack",
            **(
                {"teeth": gear.tool.teeth, "profile_shift": gear.tool.profile_shift}
                if gear.tool.teeth
                else {}
            ),
            "tip_radius_factor": [tip.left / module, tip.right / module],
            "largest_tip_radius_factor": tip.largest / module,
        },
    }


def _unloaded(pair: Pair) -> Result:
    """Transmission error over a pitch, and the reference pair's first touch along its path."""
    pinion = pair.pinion
    over_pitch = np.linspace(-0.5, 0.5, 13) * pinion.pitch_angle
    along_path = (np.linspace(*pair.path, 9) - pair.pitch_roll) / pinion.base_radius
    touch = first_touch(pair, along_path)
    bend = curvatures(pair, along_path, touch.roll, touch.z)
    return {
        "pinion_angle": np.degrees(over_pitch),
        "transmission_error": 1e3 * unloaded_transmission_error(pair, over_pitch),
        "path": [
            {
                "pinion_angle": math.degrees(along_path[index]),
                "z": touch.z[index],
                "pinion_diameter": 2 * pinion.radius(touch.roll[index]),
                "transmission_error": 1e3 * touch.gap[index],
                "at_edge": touch.at_edge[index],
                "pinion_curvatures": bend.pinion[index],
                "gear_curvatures": bend.gear[index],
                "relative_curvatures": bend.relative[index],
                "ellipse_tilt": math.degrees(math.acos(min(abs(bend.long_axis[index, 2]), 1))),
            }
            for index in np.flatnonzero(np.isfinite(touch.gap))
        ],
    }
