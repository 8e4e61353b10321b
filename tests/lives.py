"""Cases that ask for ISO's safety factors."""

from gearfea.pipeline._model._life import iso_life
from gears import SPUR, case, setup


def both(**keys):
    return {f"{member}__{key}": v for member in ("pinion", "gear") for key, v in keys.items()}


CARBURIZED = both(
    material__group="Eh",
    material__sigma_Hlim=1500.0,
    material__sigma_Flim=430.0,
    surface__flank_Ra=0.6,
    surface__root_Rz=20.0,
    accuracy=6,
) | {"load__speed": 1500.0, "load__life": 20000.0, "lubricant__viscosity_40": 220.0}


def lasting(base=SPUR, **keys):
    return case(base, **CARBURIZED | keys)


def life_of(base=SPUR, **keys):
    return iso_life(setup(base, **CARBURIZED | keys))
