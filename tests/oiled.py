"""Lubricated cases for the tests, and a solved spur pair beside the standards."""

import math

import numpy as np

from gearfea.pipeline._jobs._lubrication import _oiled_mesh
from gearfea.pipeline._jobs._run import run_job
from gearfea.pipeline._model._setup import set_up
from gearfea.rating import Film, Flash, involute_contact, loss_factor
from gearfea.rating.oil._load_share import path_points
from gearfea.solvers import silent
from gears import SPUR, case

OIL = {
    "lubricant": {
        "viscosity_40": 220.0,
        "viscosity_100": 19.0,
        "density": 890.0,
        "temperature": 80.0,
        "fzg_stage": 12,
        "permissible_lambda": 0.143,
    },
    "load__speed": 1500.0,
    # As for perfect gears, whose closed forms the tests know.
    "pinion__accuracy": 7,
    "gear__accuracy": 7,
    "iso": {"K_v": 1.0, "K_Hbeta": 1.0, "K_Halpha": 1.0},
    "pinion__surface__flank_Ra": 0.6,
    "gear__surface__flank_Ra": 0.6,
}
# FZG type C.
FZG = {
    "pair": {"normal_module": 4.5, "center_distance": 91.5},
    "pinion": {"teeth": 16, "face_width": 14.0, "profile_shift": 0.1817, "tip_diameter": 82.636},
    "gear": {"teeth": 24, "face_width": 14.0, "profile_shift": 0.1715, "tip_diameter": 118.544},
    "load": {"torque": 200.0},
}


def oiled(base=SPUR, **keys):
    return case(base, **OIL | keys)


def solved(made):
    """The typed result, and its one solution."""
    result = run_job(made, None, False, silent)
    return result, *result.solutions.values()


def over_the_standard(made, result, solution):
    """Solved over standard, less 1, at mid-face of an unmodified spur pair: for the loss factor,
    and by point for the film and the flash temperature.

    B and D are the unloaded pair's ends of single contact. Load brings the next pair in early, so
    "first" and "last" are the outermost positions at which one pair does carry it all.
    """
    setup = set_up(made)
    pair, mesh = setup.pair, _oiled_mesh(setup, result.iso)
    (flank,) = solution.cycle.lubrication.flanks
    middle = np.abs(flank.contact.z).argmin()
    alone = [
        pair.ideal_roll(math.radians(state.pinion_angle) + each.tooth * pair.pinion.pitch_angle, 0)
        for state in solution.positions
        for each, share in zip(state.pairs, state.load_share, strict=True)
        if share > 0.999
    ]
    points = {name: path_points(pair)[name] for name in "BD"}
    if alone:
        points |= {"first": min(alone), "last": max(alone)}
        if min(alone) <= pair.pitch_roll <= max(alone):
            points["C"] = pair.pitch_roll
    found = {"loss": solution.cycle.loss_factor / loss_factor(pair) - 1}
    for name, roll in points.items():
        contact = involute_contact(pair, roll, mesh.K * mesh.base_load)
        film, flash = (
            np.interp(roll, flank.contact.roll[:, middle], each[:, middle])
            for each in (flank.film, flank.flash)
        )
        found[f"film {name}"] = film / Film(mesh, loss_factor(pair)).thickness(contact) - 1
        if abs(roll - pair.pitch_roll) > 0.02 * pair.pinion.module:  # where both are nil
            found[f"flash {name}"] = flash / Flash(mesh).at(contact) - 1
    return found
