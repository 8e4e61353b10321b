"""The plots of `gearfea root` and `gearfea planet`."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from .._rate import Result
from ._figure import drawn


def root_plots(result: Result) -> Iterator[tuple[str, bytes]]:
    if "planet" in result:
        yield (
            "Extreme fillet stress of each tooth; the pin's reaction is near 90°",
            drawn(lambda axes: _rim(axes, result["planet"])),
        )
        return
    root = result["root"]
    yield "Stress along the loaded fillet", drawn(lambda axes: _fillet(axes, root))
    if root["local"] and len(root["local"]["positions"]) > 1:
        yield (
            "The local method and the 3D solution through the mesh",
            drawn(lambda axes: _local(axes, root["local"]["positions"])),
        )


def _fillet(axes: Axes, root: Result) -> None:
    fem, bem = root["fem"]["loaded_side"], root["bem"]["loaded_side"]
    axes.plot(fem["tangent_angle"], fem["principal"], label="finite elements")
    axes.plot(bem["tangent_angle"], bem["principal"], "--", label="boundary elements")
    for below in fem["below"]:
        axes.plot(
            fem["tangent_angle"],
            below["von_mises"],
            ":",
            label=f"von Mises, {below['depth']:g} mm deep",
        )
    axes.plot(*root["scanning"]["curve"].values(), "-.", label="beam sections, no notch effect")
    for name, found in root["iso"].items():
        if found and found["stress"]:
            angle = float(name.split()[-1].rstrip("°")) if name.startswith("real") else 30
            axes.plot(angle, found["stress"], "o", label=f"ISO, {name}")
    axes.set(xlabel="Tangent angle to the tooth's centre line, degrees", ylabel="Stress, MPa")


def _local(axes: Axes, rows: list[Result]) -> None:
    rows = sorted(rows, key=lambda row: row["pinion_angle"])
    for kind in "tension", "compression":
        for key, style, label in (kind, ".-", "local"), (f"solid_{kind}", "x--", "3D"):
            axes.plot(
                [row["pinion_angle"] for row in rows],
                [row[key] for row in rows],
                style,
                label=f"{kind}, {label}",
            )
    axes.set(xlabel="Pinion angle, degrees", ylabel="Stress, MPa")


def _rim(axes: Axes, planet: Result) -> None:
    rim = planet["around_rim"]
    for key in "largest", "smallest":
        axes.plot(rim["angle"], rim[key], ".-", label=key)
    for index, arc in enumerate(planet["contact_arcs"]):
        axes.axvspan(
            arc["from"] - 0.5,
            arc["to"] + 0.5,
            color="grey",
            alpha=0.3,
            label=None if index else "on the pin",
        )
    axes.set(xlabel="Angle from the first loaded tooth, degrees", ylabel="Stress, MPa")
