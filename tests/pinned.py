"""Jobs whose results are pinned to the package's version, and the digest that stands for each.

A resumed study trusts a stored result of the same version, so no result may change unless the
version does. These pins say nothing of whether a result is right: the other tests do that.
"""

import json
import re
import tempfile
from collections import defaultdict
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import numpy as np
from asymmetric import asymmetric_cases
from lives import CARBURIZED, both
from racks import ordinary_racks

from gearfea import export, load_case, planet, rate, root, run
from gearfea.surfaces import free_fillet
from gears import RING, SPUR, TINY, case, odd_cases, ordinary_cases, pair
from kinds import KINDS, RELIEVED, kind, random_doubles
from pairings import with_errors
from supports import model, random_supports

PINS = Path(__file__).with_name("fixtures") / "pinned.json"
SEED = 27
OIL = {"viscosity_40": 220, "viscosity_100": 19, "temperature": 70, "fzg_stage": 12, "permissible_lambda": 0.1}  # fmt: skip
LIFE = CARBURIZED | {f"lubricant__{key}": value for key, value in OIL.items()}
LIFE |= both(material__allowable_contact_stress=1550, material__allowable_bending_stress=450)
CYCLE = {"analysis__mesh": "draft", "analysis__positions": "auto"}
FEW = {"analysis__mesh": "draft", "analysis__positions": 4}
ROUNDED = both(tip_rounding=0.3, modifications={"tip_relief": 0.006, "relief_blend": 0.6})
LINEAR = both(modifications={"tip_relief": 0.012, "end_relief": 0.004, "root_relief": 0.004})
MATERIALS = [
    ("St", None, 170), ("St", "cast", 170), ("V", None, 300), ("V", "carbon", 180), ("V", "cast alloy", 280),
    ("V", "cast carbon", 180), ("Eh", None, 700), ("IF", None, 560), ("NT", None, 750), ("NV", None, 550),
    ("NV", "nitrocarburized", 400), ("GG", None, 200), ("GGG", None, 240), ("GGG", "ferritic", 210), ("GTS", None, 200),
]  # fmt: skip


def duty(torque, *factors):
    return [{"torque": f * torque, "hours": 10.0 ** (1 + n)} for n, f in enumerate(factors)]


def _ratings():
    """Pairs of every kind, each with random materials, oil, speed and settings of the standards."""
    rng = np.random.default_rng(SEED)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    pairs = [*ordinary_cases(SEED, 12), *odd_cases(SEED, 12), *random_doubles(SEED, 3)]
    pairs += [*random_supports(SEED, 6), *asymmetric_cases(SEED, 2), *ordinary_racks(SEED, 2)]
    materials = cycle(MATERIALS)
    for index, data in enumerate(pairs):
        keys = {
            "load__speed": pick(30, 400, 1500, 6000, 20000),
            "load__life": pick(0.5, 50, 20000),
            "lubricant": OIL | {"type": pick("mineral", "PAO", "PAG"), "supply": pick("dip", "spray")},
            "iso": {"edition": pick(2019, 2019, 2006, 1996), "limited_pitting": pick(True, False), "K_A": 1.25},
            "agma": {"gearing": pick("open", "commercial", "precision", "extra precision"), "accuracy": pick(6, 9, 12), "reliability": pick(0.9, 0.99, 0.9999), "critical": pick(True, False)},
        }  # fmt: skip
        for name, (group, variant, hardness) in zip(("pinion", "gear"), materials, strict=False):
            keys |= {
                f"{name}__material": {"group": group, "variant": variant, "hardness": hardness, "quality": pick("ML", "MQ", "ME"), "allowable_contact_stress": 1400, "allowable_bending_stress": 400, "treatment": pick("carburized", "nitrided", "160 HB", "250 HB", "400 HB")},
                f"{name}__surface": {"flank_Ra": pick(0.3, 1.2), "root_Rz": pick(0.8, 6, 30)},
                f"{name}__accuracy": pick(4, 6, 9),
                f"{name}__idler": pick(False, False, True),
            }  # fmt: skip
        if index % 3 == 0:
            keys |= {"load__spectrum": duty(load_case(data).load.torque, 1.3, -0.8, 0.6), "load__life": None}  # fmt: skip
        yield partial(rate, case(data, **keys))
    for keys in (
        {"pinion__tool": {"type": "shaper", "teeth": 25, "regrinding": 2}, "pair__helix_angle": 15},
        {"pinion__tool": {"protuberance": 0.08}, "pinion__grinding": {"stock": 0.06}, "pinion__tip_chamfer": 0.1},
        {"pair__center_distance": 62, **both(profile_shift="auto"), "pair__backlash": 0.1},
        {"pinion__span": {"teeth": 3, "length": 15.25}, "gear__over_balls": {"diameter": 3.5, "length": 86.8}},
        {"gear__tool": {"guide_radius": 300, "profile_radius": 900}, "pair__helix_angle": 17},
        {"pinion__modifications": {"twist": 0.01, "lead_slope": 0.005, "profile_slope": 0.004}, "pair__skew": 0.02},
    ):  # fmt: skip
        yield partial(rate, case(**LIFE | keys))


def _deck(made, format):
    """By keyword: how many lines its cards have, and the sum of their numbers."""
    with tempfile.TemporaryDirectory() as folder:
        text = export(made, folder, format=format)[0].read_text()
    found = defaultdict(list)
    for keyword, data in re.findall(r"(?m)^\*([A-Z][A-Z ]*)[^\n]*\n([^*]*)", text):
        numbers = np.array(re.findall(r"\d+\.?\d*(?:e[-+]?\d+)?", data), dtype=float)
        found[keyword].append({"lines": data.count("\n"), "sum": float(numbers.sum())})
    return found


def _fillet():
    made = pair()
    return {"points": free_fillet(made, made.pinion, 0.1, 0.8, 0.5, 0.6).tolist()}


def jobs():
    """Each job by name, as a function that returns its result."""
    (erring,) = islice(ordinary_cases(SEED, 2), 1, None)
    erring = with_errors(erring, np.random.default_rng(SEED), ("pinion",))
    helical = {"pair__helix_angle": 18.0}
    web = {"gear__rim_thickness": 4.0, "gear__web": {"thickness": 4, "hub_diameter": 40}}
    rubbing = {"analysis__friction": 0.06, "load__driver": "gear"}
    solved = {
        "spur": case(**CYCLE | LIFE | LINEAR),
        "few positions": case(**FEW | LIFE | helical),
        "ring": case(**FEW | RING | LIFE | rubbing),
        "rounded": case(**FEW | ROUNDED),
        "web": case(**FEW | web | LIFE),
        "shafts": model("right-hand helix", **FEW),
        "double helical": kind("double helical", **FEW, pair__skew=0.01),
        "asymmetric": kind("asymmetric", **FEW | RELIEVED),
        "rack": kind("rack", **FEW),
        "crowned": case("chen-tsay", analysis__mesh="draft"),
        "pitch errors": case(erring, **CYCLE),
    }
    quick = {
        "spectrum": case(**CYCLE | LIFE | LINEAR, load__spectrum=duty(40, 1.4, -1, 0.7)),
        "helical": case(**CYCLE | helical | LIFE, **both(modifications__profile_crowning=0.01), pinion__modifications__lead_crowning=0.005),
        "shafts": model("overhung", **FEW),
        "double helical": kind("double helical", **FEW | RELIEVED),
        "rounded ring": case(**FEW | ROUNDED | RING),
    }  # fmt: skip
    tiny = {"analysis__mesh": TINY}
    decks = {
        "shafts": (model("left-hand helix", **tiny | rubbing), "abaqus"),
        "rounded": (case(**tiny | ROUNDED | web), "ccx"),
        "double helical": (kind("double helical", **tiny | KINDS["pitch error"]), "ccx"),
    }
    plane = {"root__fineness": 1, "analysis__mesh": "draft"}
    on_pin = {"planet__radial_clearance": 0.05, "pinion__rim_thickness": 5.0}
    return {
        **{f"rate {index}": job for index, job in enumerate(_ratings())},
        **{f"influence {name}": partial(run, each) for name, each in solved.items()},
        **{f"lines {name}": partial(run, each, solver="lines") for name, each in quick.items()},
        **{f"deck {name}": partial(_deck, *each) for name, each in decks.items()},
        "ccx": partial(run, case(SPUR, **tiny | helical | RELIEVED), solver="ccx"),
        "root helical": partial(root, case(**plane | helical)),
        "root ring": partial(root, case(**plane | RING, root__member="gear", root__local=False)),
        "planet spur": partial(planet, case(**on_pin | LIFE)),
        "planet helical": partial(planet, case(**on_pin | helical)),
        "free fillet": _fillet,
    }


def digest(result):
    """By dotted key, with list indices left out: the sum of the magnitudes of its numbers. That
    is the same whichever of two mirrored places holds a peak. Text counts 1, whatever its words."""
    sums = defaultdict(float)

    def add(value, path):
        if isinstance(value, dict):
            for key in value.keys() - {"case", "versions", "seconds", "files"}:
                add(value[key], f"{path}.{key}" if path else key)
        elif isinstance(value, list):
            for each in value:
                add(each, path)
        elif value is not None:
            sums[path] += 1 if isinstance(value, str) else abs(value)

    add(result, "")
    return {path: float(f"{total:.7g}") for path, total in sorted(sums.items())}


def stored():
    """The version that the pins are of, and each job's digest."""
    data = json.loads(PINS.read_text("utf-8"))
    digests = defaultdict(dict)
    for path, values in data["keys"].items():
        for index, value in values.items():
            digests[data["jobs"][int(index)]][path] = value
    return data["version"], digests


def differences(name, found, pinned):
    """By key: both values, where a job's digests differ. Under 1e-6 a value is round-off."""

    def tolerance(key):
        """CalculiX's versions differ by up to 0.1 %. An error bar is a small difference of
        stresses in single precision, which other processors move by up to 2e-5."""
        return 2e-3 if name == "ccx" else 1e-3 if ".uncertainty." in key else 1e-5

    pairs = {key: (found.get(key, np.nan), pinned.get(key, np.nan)) for key in found | pinned}
    return {key: each for key, each in pairs.items() if not np.isclose(*each, tolerance(key), 1e-6)}
