"""The plots of `gearfea root` and `gearfea planet`."""

from ...post import PlanetStress, Result, RootStress
from ...surfaces import Unit
from ._figure import Chart, Plot
from ._headlines import shown, units_of

_STRESS = "Stress", Unit.STRESS


def root_plots(result: Result) -> list[Plot]:
    if result.planet:
        return [_rim(result, result.planet)]
    assert result.root
    return [_fillet(result, result.root), *_local(result, result.root)]


def _fillet(result: Result, root: RootStress) -> Plot:
    across = "Tangent angle to the tooth's centre line", Unit.ANGLE
    chart, fem, bem = Chart(units_of(result), across, _STRESS), root.fem, root.bem
    angles = fem.loaded_side.tangent_angle
    chart.line(angles, fem.loaded_side.principal, label="finite elements")
    chart.line(bem.loaded_side.tangent_angle, bem.loaded_side.principal, "--", "boundary elements")
    for below in fem.loaded_side.below:
        label = f"von Mises, {shown(result, below, 'depth', 3)} deep"
        chart.line(angles, below.von_mises, ":", label)
    chart.curve(root.scanning.curve, "-.", "beam sections, no notch effect")
    for name, found in root.iso.items():
        if found and found.stress:
            chart.line(found.tangent_angle, found.stress, "o", f"ISO, {name}")
    return chart.done("Stress along the loaded fillet", legend_below=True)


def _local(result: Result, root: RootStress) -> list[Plot]:
    rows = sorted(root.local.positions, key=lambda row: row.pinion_angle) if root.local else []
    if len(rows) < 2:
        return []
    chart = Chart(units_of(result), ("Pinion angle", Unit.ANGLE), _STRESS)
    angles = [row.pinion_angle for row in rows]
    chart.line(angles, [row.tension for row in rows], ".-", "tension, local")
    chart.line(angles, [row.solid_tension for row in rows], "x--", "tension, 3D")
    chart.line(angles, [row.compression for row in rows], ".-", "compression, local")
    chart.line(angles, [row.solid_compression for row in rows], "x--", "compression, 3D")
    return [chart.done("The local method and the 3D solution through the mesh", legend_below=True)]


def _rim(result: Result, planet: PlanetStress) -> Plot:
    chart = Chart(units_of(result), ("Angle from the first loaded tooth", Unit.ANGLE), _STRESS)
    rim = planet.around_rim
    chart.line(rim.angle, rim.largest, ".-", "largest")
    chart.line(rim.angle, rim.smallest, ".-", "smallest")
    for index, arc in enumerate(planet.contact_arcs):
        label = None if index else "on the pin"
        chart.axes.axvspan(arc.start - 0.5, arc.end + 0.5, color="grey", alpha=0.3, label=label)
    return chart.done("Extreme fillet stress of each tooth; the pin's reaction is near 90°")
