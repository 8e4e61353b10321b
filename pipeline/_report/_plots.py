"""The report's plots. Every solver is drawn on the same axes."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...surfaces import LEFT, RIGHT, Array, Gear, arc_length, to_plane
from .._pressure import Reading
from .._rate import Result
from .._setup import Setup
from .._summary import Solved
from ._figure import drawn

_LINES = {"influence": "-", "ccx": "--"}
_MARKS = {"influence": ".", "ccx": "x"}


def plots(setup: Setup, result: Result, solutions: list[Solved]) -> Iterator[tuple[str, bytes]]:
    """Caption and PNG of each plot."""
    several = len(solutions[0].positions) > 1
    chosen: list[tuple[str, Callable[[Axes, Setup, Solved], None]]] = [
        ("Contact pattern on the pinion's flank: the highest pressure in each section", _pattern),
        ("Pressure across the governing contact", _across),
        ("Peak pressure along the contact lines at the governing position", _along),
        ("Transmission error", lambda axes, _, solved: _errors(axes, result, solved)),
        *[("Load share of a tooth pair", _sharing)] * several,
        ("Load across the face, averaged over the positions", _face_load),
        ("Fillet stress along the face, at each gear's worst position", _root("along_face")),
        ("Fillet stress around the fillet, through the peak", _root("around_fillet")),
        *[("Stress history at the loaded fillet's worst point", _history)] * several,
        ("Transverse tooth forms at mid-face, as cut", _outlines),
    ]

    def overlay(draw: Callable[[Axes, Setup, Solved], None], axes: Axes) -> None:
        for solved in solutions[:1] if draw in (_pattern, _outlines) else solutions:
            axes.set_prop_cycle(None)
            draw(axes, setup, solved)

    for caption, draw in chosen:
        yield caption, drawn(partial(overlay, draw))


def governing(solved: Solved) -> int:
    """The index of the position with the highest regular pressure."""
    return int(np.argmax([row["max_pressure"] or 0 for row in solved.summary["positions"]]))


def heaviest(solved: Solved) -> Reading:
    readings = solved.readings[governing(solved)]
    return max(
        readings, key=lambda each: (each.regular.pressure if each.regular else 0, each.load.force)
    )


def _pattern(axes: Axes, setup: Setup, solved: Solved) -> None:
    pinion, samples = setup.pair.pinion, []
    for load in (load for position in solved.positions for load in position.loads):
        z = np.linspace(load.z[0], load.z[-1], 300)
        roll = np.take_along_axis(load.roll, load.pressure.argmax(axis=1)[:, None], 1)[:, 0]
        peak = load.pressure.max(axis=1)
        if (loaded := peak > 0).any():
            z = z[(z >= load.z[loaded][0]) & (z <= load.z[loaded][-1])]
            diameter = 2 * pinion.radius(np.interp(z, load.z[loaded], roll[loaded]))
            samples.append([z, diameter, np.interp(z, load.z, peak)])
    z, diameter, pressure = np.hstack(samples)
    top = solved.summary["cycle"]["max_pressure"]
    dots = axes.scatter(
        z, diameter, c=pressure, s=14, marker="s", cmap="turbo", vmin=0, vmax=top, lw=0
    )
    axes.figure.colorbar(dots, label=f"MPa ({solved.name})")
    limits = 2 * pinion.form_radius(setup.pair.side), 2 * pinion.tip_radius
    half = pinion.face_width / 2
    axes.set(xlim=(-half, half), ylim=limits, xlabel="z, mm", ylabel="Pinion diameter, mm")


def _across(axes: Axes, setup: Setup, solved: Solved) -> None:
    reading = heaviest(solved)
    load = reading.load
    index = (
        np.abs(load.z - reading.regular.z).argmin() if reading.regular else load.line_load.argmax()
    )
    pressure, along = load.pressure[index], arc_length(load.points[index])
    along -= np.average(along, weights=pressure * np.gradient(along))
    half = reading.patch["half_width"]
    axes.plot(along, pressure, _MARKS[solved.name] + _LINES[solved.name], label=solved.name)
    if reading.hertz and "Hertz" not in axes.get_legend_handles_labels()[1]:
        half = 2 * np.trapezoid(pressure, along) / (np.pi * reading.hertz)
        angle = np.linspace(0, np.pi, 100)
        axes.plot(half * np.cos(angle), reading.hertz * np.sin(angle), "k:", label="Hertz")
    reach = 1.6 * half or 0.1 * setup.pair.pinion.module
    axes.set(xlim=(-reach, reach), xlabel="Along the profile, mm", ylabel="Pressure, MPa")


def _along(axes: Axes, setup: Setup, solved: Solved) -> None:
    for load in solved.positions[governing(solved)].loads:
        label = f"pair {load.tooth}, {solved.name}"
        axes.plot(load.z, load.pressure.max(axis=1), _LINES[solved.name], label=label)
    top = solved.summary["cycle"]["max_pressure"]
    axes.set(xlabel="z, mm", ylabel="Pressure, MPa", ylim=(0, top and 1.5 * top))


def _errors(axes: Axes, result: Result, solved: Solved) -> None:
    rows = sorted(solved.summary["positions"], key=lambda row: row["pinion_angle"])
    angles, errors = ([row[key] for row in rows] for key in ("pinion_angle", "transmission_error"))
    if not axes.lines:
        unloaded = result["unloaded"]
        axes.plot(unloaded["pinion_angle"], unloaded["transmission_error"], "k:", label="unloaded")
    axes.plot(angles, errors, _MARKS[solved.name] + _LINES[solved.name], label=solved.name)
    axes.set(xlabel="Pinion angle, degrees", ylabel="Gear's lag along the normal, µm")


def _sharing(axes: Axes, setup: Setup, solved: Solved) -> None:
    pitch = 360 / setup.pair.pinion.teeth
    shares = sorted(
        (row["pinion_angle"] + each["tooth"] * pitch, share)
        for row in solved.summary["positions"]
        for each, share in zip(row["pairs"], row["load_share"], strict=True)
    )
    axes.plot(*np.transpose(shares), _MARKS[solved.name] + _LINES[solved.name], label=solved.name)
    axes.set(xlabel="The pair's pinion angle, degrees", ylabel="Share of the load", ylim=(0, 1.05))


def _face_load(axes: Axes, setup: Setup, solved: Solved) -> None:
    cycle = solved.summary["cycle"]
    label = f"{solved.name}: face load factor {cycle['face_load_factor']:.2f}"
    axes.plot(*cycle["face_load"].values(), _LINES[solved.name], label=label)
    axes.set(xlabel="z, mm", ylabel="Line load, N/mm")
    axes.update_datalim([(0, 0)])


def _root(curve: str) -> Callable[[Axes, Setup, Solved], None]:
    def draw(axes: Axes, setup: Setup, solved: Solved) -> None:
        for member in "pinion", "gear":
            rows: list[Any] = [row[member] for row in solved.summary["positions"]]
            for kind in "tension", "compression":
                worst = rows[int(np.argmax([abs(row[f"root_{kind}"]) for row in rows]))]
                label = f"{member} {kind}, {solved.name}"
                axes.plot(*worst[kind][curve].values(), _LINES[solved.name], label=label)
        across = (
            "z, mm"
            if curve == "along_face"
            else "Tangent angle to the tooth's centre line, degrees"
        )
        axes.set(xlabel=across, ylabel="Principal stress, MPa")

    return draw


def _history(axes: Axes, setup: Setup, solved: Solved) -> None:
    for member in "pinion", "gear":
        history = solved.summary["cycle"][member][f"{setup.case.load.flank}_fillet"]
        style = _MARKS[solved.name] + _LINES[solved.name]
        axes.plot(
            history["pinion_angle"], history["stress"], style, label=f"{member}, {solved.name}"
        )
    axes.set(xlabel="The tooth's pinion angle, degrees", ylabel="Principal stress, MPa")


def _outlines(axes: Axes, setup: Setup, solved: Solved) -> None:
    for gear in setup.pair.members:
        radial, lateral = _outline(gear).T
        axes.plot(
            -gear.sign * lateral, gear.sign * (radial - gear.reference_radius), label=gear.name
        )
    axes.set(aspect="equal", xlabel="mm", ylabel="From the reference circle, mm")


def _outline(gear: Gear) -> Array:
    halves = []
    for side in LEFT, RIGHT:
        fillet = gear.fillets(0.0)[side]
        radius = np.linspace(fillet[-1, 0], gear.flank_end_radius, 60)
        flank = np.column_stack([radius, gear.half_angle(side, radius, 0.0)])
        half = np.vstack([fillet, flank, [gear.tip_radius, float(gear.tip_half_angle(side, 0.0))]])
        halves.append(to_plane(half * [1, side * gear.sign])[::side])
    return np.vstack(halves)
