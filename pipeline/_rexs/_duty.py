"""How long a gearbox runs, and a mesh's load in each part of that time."""

import numpy as np

from ...surfaces import Array, Unit
from ._draft import Draft
from ._model import Model

_LIFE = 20_000.0  # hours, where the model has none: a usual design life of industrial gearboxes


def hours_of(model: Model, load_cases: list[str]) -> tuple[Array | None, float | None]:
    """Each load case's share of the time in per cent, and the whole time in hours."""
    shares, times = np.full((2, len(load_cases)), np.nan)
    for unit in model.of_type("gear_unit")[:1]:
        changes = model.changes.get(unit.id, {})
        for row, load_case in enumerate(load_cases):
            own = unit.changed(changes.get(load_case, {}))
            share = own.number("operating_time_fraction")
            time = own.number("operating_time", kind=Unit.HOURS)
            shares[row], times[row] = (np.nan if each is None else each for each in (share, time))
        # Without shares, or where it differs between them, a load case's time is its own.
        in_each = all(own.spelt("operating_time") in changes.get(each, {}) for each in load_cases)
        if in_each and times.sum() > 0 and (np.isnan(shares).any() or np.ptp(times)):
            return 100 * times / times.sum(), float(times.sum())
    return None if np.isnan(shares).any() else shares, float(times[0]) if times[0] > 0 else None


def plan_spectrum(
    draft: Draft, model: Model, load_cases: list[str], torques: Array, speeds: Array
) -> bool:
    """Keep the life and the bins in `draft.duty` for `put_spectrum`, and return whether the load
    cases make a spectrum. `torques` are negative on the other flanks, and `speeds` are NaN where
    unknown."""
    shares, life = hours_of(model, load_cases)
    if len(load_cases) == 1:
        draft.duty = {"load.life": life and life * (1.0 if shares is None else shares[0] / 100)}
        return False
    if shares is None or np.isnan(speeds[torques != 0]).any():
        lacking = "shares of the operating time" if shares is None else "speeds"
        draft.assumed.append(f"The case has no load.spectrum, since the load cases lack {lacking}.")
        return False
    whole = abs(shares.sum() - 100) < 0.5
    if not whole:
        draft.to_do.append(
            f"Check load.spectrum: the load cases' shares of the time add up to {shares.sum():g} %."
        )
    # Shares leave one number to fill in, but a case takes only those that make a whole.
    key, times = (
        ("share", shares) if whole and not life else ("hours", shares / 100 * (life or _LIFE))
    )
    rows = np.stack([torques, np.nan_to_num(speeds), times], axis=1)
    bins = [
        {
            name: float(f"{value:.10g}") + 0.0
            for name, value in zip(("torque", "speed", key), row, strict=True)
        }
        for row in rows
    ]
    draft.duty = {"load.life": life or _LIFE, "load.spectrum": bins}
    draft.labels["load.spectrum"] = [f"load case {each}" for each in load_cases]
    if not life:
        draft.to_do.append(
            f"Fill in load.life{'' if whole else ' and the hours of load.spectrum'}: the model has "
            f"no operating_time, so {_LIFE:g} h is a guess. Damage and safety factors rest on it."
        )
    return True


def put_spectrum(draft: Draft) -> None:
    """Write the planned life and spectrum. It comes last, so that no trial of the geometry has to
    read them."""
    if draft.offer(draft.duty) and "load.spectrum" in draft.values:
        draft.remarks["load.spectrum"] = "N·m and rpm; a negative torque loads the other flanks"
