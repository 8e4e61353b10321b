"""The plots of `gearfea root` and `gearfea planet`."""

from ...post import PlanetStress, Result, RootStress, SolidStress
from ...surfaces import Unit
from ._headlines import shown, units_of
from .drawing._chart import Chart, Plot
from .drawing._svg import CROSS, DASH_DOT, DASHED, DISC, DOT, DOTTED, SOLID, Pen

_STRESS = "Stress", Unit.STRESS
_DOTS, _CROSSES = Pen(SOLID, DOT), Pen(DASHED, CROSS)


def root_plots(result: Result) -> list[Plot]:
    """The plots of a result of `root` or of `planet`."""
    if result.planet:
        solid = result.planet.solid
        return [*(_solid(result, solid) if solid else ()), _rim(result, result.planet)]
    assert result.root
    return [_fillet(result, result.root), *_local(result, result.root)]


def _fillet(result: Result, root: RootStress) -> Plot:
    across = "Tangent angle to the tooth's centre line", Unit.ANGLE
    chart, fem, bem = Chart(units_of(result), across, _STRESS), root.fem, root.bem
    angles = fem.loaded_side.tangent_angle
    chart.line(angles, fem.loaded_side.principal, label="finite elements")
    side = bem.loaded_side
    chart.line(side.tangent_angle, side.principal, Pen(DASHED), "boundary elements")
    for below in fem.loaded_side.below:
        label = f"von Mises, {shown(result, below, 'depth', 3)} deep"
        chart.line(angles, below.von_mises, Pen(DOTTED), label)
    chart.curve(root.scanning.curve, Pen(DASH_DOT), "beam sections, no notch effect")
    for name, found in root.iso.items():
        if found and found.stress:
            chart.line(found.tangent_angle, found.stress, Pen(None, DISC), f"ISO, {name}")
    return chart.done("Stress along the loaded fillet")


def _local(result: Result, root: RootStress) -> list[Plot]:
    rows = sorted(root.local.positions, key=lambda row: row.pinion_angle) if root.local else []
    if len(rows) < 2:
        return []
    chart = Chart(units_of(result), ("Pinion angle", Unit.ANGLE), _STRESS)
    angles = [row.pinion_angle for row in rows]
    chart.line(angles, [row.tension for row in rows], _DOTS, "tension, local")
    chart.line(angles, [row.solid_tension for row in rows], _CROSSES, "tension, 3D")
    chart.line(angles, [row.compression for row in rows], _DOTS, "compression, local")
    chart.line(angles, [row.solid_compression for row in rows], _CROSSES, "compression, 3D")
    return [chart.done("The local method and the 3D solution through the mesh")]


def _rim(result: Result, planet: PlanetStress) -> Plot:
    chart = Chart(units_of(result), ("Angle from the first loaded tooth", Unit.ANGLE), _STRESS)
    rim = planet.around_rim
    chart.line(rim.angle, rim.largest, _DOTS, "largest")
    chart.line(rim.angle, rim.smallest, _DOTS, "smallest")
    chart.bands([(arc.start - 0.5, arc.end + 0.5) for arc in planet.contact_arcs], "on the pin")
    return chart.done(
        "Extreme fillet stress of each tooth in the plane model; the pin's reaction is near 90°"
    )


def _solid(result: Result, solid: SolidStress) -> list[Plot]:
    rim, face = solid.around_rim, solid.along_face
    around = Chart(units_of(result), ("Angle from the first mesh", Unit.ANGLE), _STRESS)
    along = Chart(units_of(result), ("Face position", Unit.LENGTH), _STRESS)
    for name in "largest", "smallest":
        around.line(rim.angle, getattr(rim, name), _DOTS, name)
        along.line(face.z, getattr(face, name), _DOTS, name)
    # An arc may start before 0°, and the plot does not.
    ends = [(arc.start - 0.5, arc.end + 0.5) for arc in solid.pin.arcs]
    bands = [(max(a + turn, 0), min(b + turn, 360)) for a, b in ends for turn in (0, 360)]
    around.bands([(a, b) for a, b in bands if a < b], "on the pin")
    return [
        around.done("Extreme fillet stress of each tooth in 3D"),
        along.done("Extreme fillet stress of each section in 3D"),
    ]
