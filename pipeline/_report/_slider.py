"""What the position slider shows, for slider.js."""

import base64
from typing import Any

import numpy as np

from ...post import Result, Solution
from ...surfaces import Array, Pair, Unit
from ._headlines import shown, units_of
from ._maps import across_face, contact_line, fillet_map
from .drawing._colours import LEVELS

_MOST_POSITIONS, _GRID = 240, (60, 24)


def slider_data(pair: Pair, result: Result, solution: Solution) -> dict[str, Any]:
    """The slider's scales, and for each position its readout, contact lines and fillet maps."""
    units, rows, cycle = units_of(result), solution.positions, solution.cycle
    length, stress = units.factor(Unit.LENGTH), units.factor(Unit.STRESS)
    every = -(-len(rows) // _MOST_POSITIONS)
    places = sorted(
        {*range(0, len(rows), every), solution.governing}, key=lambda i: rows[i].pinion_angle
    )
    pressure = cycle.max_pressure or cycle.edge_pressure or 1.0
    tension = max(member.root_tension for member in cycle.members)
    z, pinion = across_face(pair.face, 160), pair.pinion
    low, high = 2 * pinion.form_radius(pair.side), 2 * pinion.tip_radius

    def frame(index: int) -> dict[str, Any]:
        row, position = rows[index], solution.solved[index]
        lines = [contact_line(pair, position, load, z) for load in position.loads]
        readout = {
            "Pinion angle": f"{row.pinion_angle:.4g}°",
            "Peak pressure": shown(result, row, "max_pressure"),
            "Mean at an edge": shown(result, row, "edge_mean_pressure"),
            "Transmission error": shown(result, row, "transmission_error"),
            "Load share": " : ".join(f"{share:.2f}" for share in row.load_share),
            "Pinion root": shown(result, row.pinion, "root_tension"),
            "Gear root": shown(result, row.gear, "root_tension"),
        }
        return {
            "readout": list(readout.items()),
            "lines": [
                [_bytes((diameter - low) / (high - low)), _bytes(peak / pressure)]
                for diameter, peak in lines
            ],
            "fillets": [
                _bytes(fillet_map(pair, gear, position, _GRID) / tension) for gear in pair.members
            ],
        }

    return {
        "solver": solution.solver.title,
        "start": places.index(solution.governing),
        "frames": list(map(frame, places)),
        "colours": LEVELS.tolist(),
        "units": {"length": units.name(Unit.LENGTH), "stress": units.name(Unit.STRESS)},
        "face": [length * end for end in pair.face],
        "widths": [length * gear.face_width for gear in pair.members],
        "diameters": [length * low, length * high],
        "pressure": stress * pressure,
        "tension": stress * tension,
        "grid": _GRID,
    }


def _bytes(shares: Array) -> str:
    """A byte for each share from 0 to 1, which is all that a colour or a pixel shows."""
    return base64.b64encode(
        np.ceil(255 * np.nan_to_num(shares).clip(0, 1)).astype(np.uint8).tobytes()
    ).decode()
