"""Cases with webs and shafts, for the tests and the validation."""

import json

import numpy as np

from gearfea.pipeline import load_case
from gears import case, ordinary_cases, set_up


def _pair(helix=0.0, width=36.0, teeth=(19, 43), torque=200.0):
    return {
        "pair": {"normal_module": 3.0, "helix_angle": helix},
        "pinion": {"teeth": teeth[0], "face_width": width},
        "gear": {"teeth": teeth[1], "face_width": width},
        "load": {"torque": torque},
    }


def shaft(sections, bearings, torque_at, **more):
    """The first bearing is axial. All are rigid, unless they say otherwise."""
    rows = [
        {"radial_stiffness": "rigid"} | (z if isinstance(z, dict) else {"z": z}) for z in bearings
    ]
    rows[0] = {"axial_stiffness": "rigid"} | rows[0] | {"axial": True}
    return {"sections": sections, "bearings": rows, "torque_at": torque_at, **more}


OVERHUNG = shaft([[-18, 18, 36], [18, 190, 40]], [50, 150], 190)
OFF_CENTRE = shaft([[-70, -18, 36], [-18, 190, 40, 20]], [-40, 170], 190)
GEAR_SHAFT = shaft(
    [[-110, -18, 45], [-18, 18, 50], [18, 30, 58], [30, 140, 45]],
    [-50, {"z": 120, "radial_stiffness": 5e5}],
    -110,
    loads=[{"z": 70, "force": [500, 2000, 0]}],
)


def webbed(rim, offset=0.0, thickness=9.0):
    """Overrides that put the gear's rim, in modules, on a web."""
    web = {"thickness": thickness, "offset": offset, "hub_diameter": 60.0}
    return {"gear__rim_thickness": 3.0 * rim, "gear__bore_diameter": 40.0, "gear__web": web}


def _helical(angle):
    keys = {"pinion__shaft": OFF_CENTRE, "gear__shaft": GEAR_SHAFT, "gear__bore_diameter": 50.0}
    return _pair(angle), keys


MODELS = {
    "overhung": (_pair(), {"pinion__shaft": OVERHUNG}),
    "straddled off centre": _helical(0.0),
    "wide slender pinion": (
        _pair(width=75.0, teeth=(17, 43), torque=300.0),
        {"pinion__shaft": shaft([[-80, 120, 38]], [-65, 65], 120)},
    ),
    "right-hand helix": _helical(20.0),
    "left-hand helix": _helical(-20.0),
    "offset web": (_pair(), webbed(2.5, 11.0)),
}


def model(name, **keys):
    base, own = MODELS[name]
    return case(base, **own | keys)


def random_supports(seed, count):
    """Ordinary pairs, each member on a shaft, a web, both or neither, as engineers proportion
    them."""
    rng = np.random.default_rng(seed)
    for data in ordinary_cases(seed, count):
        data["load"]["flank"] = str(rng.choice(["left", "right"]))
        data["pair"]["helix_angle"] *= float(rng.choice([-1, 1]))
        for gear in set_up(load_case(data)).pair.members:
            own, root, width = data[gear.name], 2 * gear.root_radius, gear.face_width
            rim = gear.module * rng.uniform(1.2, 5)
            force = 2e3 * data["load"]["torque"] / (data["pinion"]["teeth"] * gear.module)
            if gear.internal or (gear.teeth > 40 and rng.random() < 0.6):
                thickness = width * rng.uniform(0.2, 0.6)
                hub, seat = (1.5, 1.6) if gear.internal else (0.5, 0.35)
                own["rim_thickness"] = rim
                own["outer_diameter" if gear.internal else "bore_diameter"] = seat * root
                own["web"] = {
                    "thickness": thickness,
                    "offset": (width - thickness) * rng.uniform(-0.5, 0.5),
                    "hub_diameter": hub * root,
                }
            elif gear.name == "gear" or rng.random() < 0.3:
                own["bore_diameter"] = root * rng.uniform(0.45, 0.65)
            if not gear.internal and (gear.name == "pinion" or rng.random() < 0.7):
                diameter = own.get("bore_diameter", root * rng.uniform(0.7, 1.05))
                own["shaft"] = _random_shaft(rng, diameter, width, force)
        yield data


def _random_shaft(rng, diameter, width, force):
    near, far = width / 2 + diameter * np.array([rng.uniform(0.4, 0.8), rng.uniform(1.5, 3)])
    end, bore = far + diameter, diameter * rng.choice([0, 0, 0.5])
    sections = [
        [-near - diameter / 4, -width / 2, 0.9 * diameter, bore],
        [-width / 2, width / 2, diameter, bore],
        [width / 2, far, diameter * rng.uniform(0.9, 1.2), bore],
        [far, end, 0.85 * diameter, bore],
    ]
    places = [[-near, far], [near, far], [-near, near, far]][rng.integers(3)]
    rates = [{}, {"radial_stiffness": 2e4 * diameter}, {"tilt_stiffness": diameter**3}]
    bearings = [{"z": z} | rates[rng.integers(3)] for z in places]
    load = {"z": end, "force": rng.uniform(-0.2, 0.2, 3) * force}
    load["moment"] = rng.uniform(-0.1, 0.1, 3) * force * diameter / 1e3
    found = shaft(sections, bearings, end, loads=[load][: rng.integers(2)])
    return json.loads(json.dumps(found, default=np.ndarray.tolist))
