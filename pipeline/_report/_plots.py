"""The plots of a run, by section of the report. Every solver is drawn on the same axes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...post import Result, Solution, ToothPair
from ...surfaces import LEFT, MEMBERS, RIGHT, Array, Gear, Pair, Unit, arc_length, to_plane
from ._damage_plots import damage_plots
from ._headlines import stress_rows, units_of
from ._lubrication_plots import lubrication_plots
from ._maps import across_face, contact_line, fillet_map
from ._revolution import revolution_plots
from .drawing._chart import Axis, Chart, Plot
from .drawing._colours import INK, RED
from .drawing._svg import CROSS, DASHED, DOT, DOTTED, PLUS, SOLID, TRIANGLE, Pen

_Z = "z", Unit.LENGTH
_PRESSURE = "Pressure", Unit.STRESS
_PRINCIPAL = "Principal stress", Unit.STRESS
_PAIR_ANGLE = "The tooth pair's pinion angle", Unit.ANGLE
_REFERENCE = Pen(DOTTED, None, INK)


def contact_pattern(pair: Pair, result: Result) -> Plot:
    """The map of the peak pressure on the pinion's flank."""
    return RunPlots(pair, result).pattern()


@dataclass(frozen=True)
class RunPlots:
    """Draws the plots of one run."""

    pair: Pair
    result: Result

    @property
    def solutions(self) -> list[Solution]:
        return list(self.result.solutions.values())

    def sections(self) -> dict[str, list[Plot]]:
        several = len(self.solutions[0].positions) > 1
        wear = [
            *damage_plots(self.result),
            *lubrication_plots(self.pair, self.result, self.solutions[0]),
        ]
        return {
            "Contact": [self.pattern(), self._path(), self._along(), self._across()],
            **({"Damage and lubrication": wear} if wear else {}),
            "Transmission error": [*self._transmission(), *self._harmonics()],
            "Load sharing": [*([self._sharing()] if several else []), self._face_load()],
            "Fillet stress": [
                *map(self._fillet_map, self.pair.members),
                self._root("along_face", _Z, "Along the face, at each gear's worst position"),
                self._root(
                    "around_fillet",
                    ("Tangent angle to the tooth's centre line", Unit.ANGLE),
                    "Around the fillet, through the peak",
                ),
                *([self._history()] if several else []),
                self._outlines(),
            ],
            "Comparison": [self._bars([1], "Contact stress"), self._bars([2, 3], "Root stress")],
        }

    def _chart(self, x: Axis, y: Axis) -> Chart:
        return Chart(units_of(self.result), x, y)

    def _each(self, chart: Chart) -> Iterator[Solution]:
        """Each solution, with the colours restarted, so that a quantity has one for all solvers."""
        for solved in self.solutions:
            chart.restart_colours()
            yield solved

    def _style(self, solved: Solution, marked: bool = False) -> Pen:
        """The first solver's lines are solid, and any other's dashed."""
        line, mark = (SOLID, DOT) if solved is self.solutions[0] else (DASHED, CROSS)
        return Pen(line, mark if marked else None)

    def _passage_style(self, solved: Solution) -> Pen:
        """The pen for a tooth pair's passage.

        With pitch errors, neighbouring points belong to different teeth, so no line joins them.
        """
        style = self._style(solved, True)
        return style._replace(dashes=None) if self.pair.pitch_gaps else style

    def pattern(self) -> Plot:
        chart = self._chart(_Z, ("Pinion diameter", Unit.LENGTH))
        solved, pinion = self.solutions[0], self.pair.pinion
        z, cycle = across_face(self.pair.face, 240), solved.cycle
        lines = [
            contact_line(self.pair, each, load, z) for each in solved.solved for load in each.loads
        ]
        diameter, pressure = np.swapaxes(lines, 0, 1)
        limits = 2 * pinion.form_radius(self.pair.side), 2 * pinion.tip_radius
        top, heights = cycle.max_pressure or cycle.edge_pressure or 1.0, across_face(limits, 160)
        caption = "Contact pattern on the pinion's flank: the peak pressure"
        spread = _between_lines if cycle.covers_pitch else _on_lines
        grid = np.array(
            [spread(heights, *each) for each in zip(diameter.T, pressure.T, strict=True)]
        )
        if cycle.covers_pitch:
            grid[grid < top / 5] = np.nan  # interpolation smears the steep rim of the pattern
            caption += ", interpolated; white below a fifth of the highest"
        chart.field(
            grid, (self.pair.face, limits), top, (f"Pressure ({solved.solver.name})", Unit.STRESS)
        )
        chart.limit((-pinion.face_width / 2, pinion.face_width / 2), limits)
        return chart.done(caption)

    def _passage(self, solved: Solution) -> list[tuple[float, ToothPair, float]]:
        """Each pair at each position, with its own pinion angle and its share of the load. Of two
        halves it is the one with the higher pressure, with the share of both."""
        found = []
        for row in solved.positions:
            for tooth in dict.fromkeys(each.tooth for each in row.pairs):
                own = [each for each in row.pairs if each.tooth == tooth]
                angle = row.pinion_angle + tooth * 360 / self.pair.pinion.teeth
                share = sum(each.normal_force for each in own) / row.normal_force
                found.append((angle, max(own, key=lambda each: each.max_pressure or 0), share))
        return sorted(found, key=lambda moment: moment[0])

    def _path(self) -> Plot:
        chart = self._chart(_PAIR_ANGLE, _PRESSURE)
        for solved in self._each(chart):
            angles, pairs, _ = zip(*self._passage(solved), strict=True)
            style = self._passage_style(solved)
            style = style if len(solved.solved) > 1 else style._replace(dashes=None)
            chart.line(angles, [each.max_pressure for each in pairs], style, solved.solver.name)
            hertz = [each.hertz_pressure for each in pairs]
            edges = [
                edge if (edge := each.edge_mean_pressure or 0) > (each.max_pressure or 0) else None
                for each in pairs
            ]
            for values, mark, name in (
                (hertz, Pen(None, PLUS, INK), "Hertz for that load"),
                (edges, Pen(None, TRIANGLE, RED), "mean pressure at an edge or kink, where higher"),
            ):
                if solved is self.solutions[0] and any(values):
                    chart.line(angles, values, mark, name)
        chart.from_zero()
        return chart.done(
            "Peak pressure along the path of contact, from the pinion's root to its tip"
        )

    def _across(self) -> Plot:
        chart = self._chart(("Along the profile", Unit.LENGTH), _PRESSURE)
        for solved in self._each(chart):
            reading = max(
                solved.readings[solved.governing],
                key=lambda each: (each.regular.pressure if each.regular else 0, each.load.force),
            )
            load, half = reading.load, reading.patch.half_width if reading.patch else 0.0
            index = (
                np.abs(load.z - reading.regular.z).argmin()
                if reading.regular
                else load.line_load.argmax()
            )
            pressure, along = load.pressure[index], arc_length(load.points[index])
            along -= np.average(along, weights=pressure * np.gradient(along))
            chart.line(along, pressure, self._style(solved, True), solved.solver.name)
            if reading.hertz and solved is self.solutions[0]:
                half = 2 * np.trapezoid(pressure, along) / (np.pi * reading.hertz)
                angle = np.linspace(0, np.pi, 100)
                chart.line(half * np.cos(angle), reading.hertz * np.sin(angle), _REFERENCE, "Hertz")
        reach = 1.6 * half or 0.1 * self.pair.pinion.module
        chart.limit((-reach, reach))
        return chart.done("Pressure across the governing contact")

    def _along(self) -> Plot:
        chart = self._chart(_Z, _PRESSURE)
        for solved in self._each(chart):
            lines: dict[int, list[list[Array]]] = {}
            for load in solved.solved[solved.governing].loads:
                lines.setdefault(load.tooth, []).append(
                    [self.pair.half(load.half).z(load.z), load.pressure.max(axis=1)]
                )
            for tooth, halves in lines.items():
                # A NaN lifts the pen between the halves.
                z, peak = np.hstack([np.column_stack([each, [np.nan] * 2]) for each in halves])
                label = f"pair {tooth}, {solved.solver.name}"
                chart.line(z[:-1], peak[:-1], self._style(solved), label)
        top = self.solutions[0].cycle.max_pressure
        chart.limit(y=(0, 1.5 * top) if top else None)
        return chart.done("Peak pressure along the contact lines, at the governing position")

    def _transmission(self) -> list[Plot]:
        first = self.solutions[0]
        if first.cycle.revolution:
            return list(revolution_plots(self.pair, self.result, first))
        return [self._errors()]

    def _errors(self) -> Plot:
        chart = self._chart(("Pinion angle", Unit.ANGLE), ("Transmission error", Unit.ERROR))
        unloaded = self.result.unloaded
        assert unloaded
        curve = [*zip(unloaded.pinion_angle, unloaded.transmission_error, strict=True)]
        if self.pair.is_double or self.pair.pitch_gaps:  # that curve is one half's, and perfect
            states = self.solutions[0].positions
            curve = sorted((s.pinion_angle, s.unloaded_transmission_error) for s in states)
        angles, errors = np.transpose(curve)
        chart.line(angles, errors, _REFERENCE, "unloaded")
        for solved in self._each(chart):
            rows = sorted((row.pinion_angle, row.transmission_error) for row in solved.positions)
            angles, errors = np.transpose(rows)
            chart.line(angles, errors, self._style(solved, True), solved.solver.name)
        return chart.done("Transmission error along the flank normal")

    def _harmonics(self) -> list[Plot]:
        found = {
            name: each.cycle.transmission_error_harmonics
            for name, each in self.result.solutions.items()
            if each.cycle.transmission_error_harmonics is not None
        }
        if not found:
            return []
        chart = self._chart(("Multiple of the tooth frequency", None), ("Amplitude", Unit.ERROR))
        orders = range(1, max(map(len, found.values())) + 1)
        chart.bars(list(map(str, orders)), found, 3)
        return [chart.done("Transmission error harmonics, as far as the positions resolve them")]

    def _sharing(self) -> Plot:
        chart = self._chart(_PAIR_ANGLE, ("Share of the load", None))
        for solved in self._each(chart):
            angles, _, shares = zip(*self._passage(solved), strict=True)
            chart.line(angles, shares, self._passage_style(solved), solved.solver.name)
        chart.limit(y=(0, 1.05))
        return chart.done("A tooth pair's share of the load")

    def _face_load(self) -> Plot:
        chart = self._chart(_Z, ("Line load", Unit.LINE_LOAD))
        for solved in self._each(chart):
            cycle = solved.cycle
            label = f"{solved.solver.name}: face load factor {cycle.face_load_factor:.2f}"
            z, load = cycle.face_load.z, cycle.face_load.line_load
            if self.pair.is_double:
                z, load = (np.insert(each, len(each) // 2, np.nan) for each in (z, load))
            chart.line(z, load, self._style(solved), label)
        chart.from_zero()
        return chart.done("Load across the face, averaged over the positions")

    def _fillet_map(self, gear: Gear) -> Plot:
        chart = self._chart(_Z, ("From the root (0) to the flank (1)", None))
        solved = self.solutions[0]
        grid = np.max(
            [fillet_map(self.pair, gear, each, (120, 60)) for each in solved.solved], axis=0
        )
        half, top = gear.face_width / 2, getattr(solved.cycle, gear.role).root_tension
        what = f"Tension ({solved.solver.name})", Unit.STRESS
        chart.field(grid, ((-half, half), (0, 1)), top, what)
        return chart.done(
            f"The {gear.name}'s loaded fillet: the highest tension over the positions"
        )

    def _root(self, curve: str, across: Axis, caption: str) -> Plot:
        chart = self._chart(across, _PRINCIPAL)
        for solved in self._each(chart):
            for place, member in enumerate(MEMBERS):
                states = [state.members[place] for state in solved.positions]
                for kind, peak in (
                    ("tension", max(states, key=lambda each: each.root_tension).tension),
                    ("compression", min(states, key=lambda e: e.root_compression).compression),
                ):
                    label = f"{member} {kind}, {solved.solver.name}"
                    chart.curve(getattr(peak, curve), self._style(solved), label)
        return chart.done(caption)

    def _history(self) -> Plot:
        chart = self._chart(_PAIR_ANGLE, _PRINCIPAL)
        for solved in self._each(chart):
            for place, member in enumerate(MEMBERS):
                fillets = solved.cycle.members[place]
                history = fillets.left_fillet if self.pair.side == LEFT else fillets.right_fillet
                chart.line(
                    history.pinion_angle,
                    history.stress,
                    self._passage_style(solved),
                    f"{member}, {solved.solver.name}",
                )
        return chart.done("History of the loaded fillet's worst point")

    def _outlines(self) -> Plot:
        chart = self._chart(
            ("Across the tooth", Unit.LENGTH), ("From the reference circle", Unit.LENGTH)
        )
        for gear in self.pair.half().pair.members:
            radial, lateral = _outline(gear).T
            chart.line(
                -gear.sign * lateral, gear.sign * (radial - gear.reference_radius), label=gear.role
            )
        chart.is_true_to_shape = True
        return chart.done("Transverse tooth forms at mid-face, as cut")

    def _bars(self, columns: list[int], name: str) -> Plot:
        # The rows are in the reader's units already.
        chart = self._chart((units_of(self.result).heading(name, Unit.STRESS), None), ("", None))
        rows = [row for row in stress_rows(self.result) if any(row[each] for each in columns)]
        labels = MEMBERS if len(columns) > 1 else [""]
        series = {
            label: [row[column] or None for row in rows]
            for label, column in zip(labels, columns, strict=True)
        }
        chart.bars([row[0] for row in rows], series, 4, level=True)
        return chart.done(f"{name} by each method")


def _between_lines(heights: Array, diameters: Array, pressures: Array) -> Array:
    """The pressure at each height of one section, interpolated between its contact lines."""
    order = np.argsort(diameters)[: np.isfinite(diameters).sum()]
    return (
        np.interp(heights, diameters[order], pressures[order], 0, 0) if len(order) else 0 * heights
    )


def _on_lines(heights: Array, diameters: Array, pressures: Array) -> Array:
    """The pressure at each height of one section: the highest of the lines within two steps, or
    NaN."""
    near = np.abs(heights[:, None] - diameters) < 2 * (heights[1] - heights[0])  # (height, line)
    highest = (near * pressures).max(axis=1)
    return np.where(highest > 0, highest, np.nan)


def _outline(gear: Gear) -> Array:
    """The points (n, 2) of one tooth's transverse outline at mid-face, from root to root."""
    halves = []
    for side in LEFT, RIGHT:
        fillet = gear.fillets(0.0)[side]
        radius = np.linspace(fillet[-1, 0], gear.flank_end_radius, 60)
        if gear.tip_rounding:
            radius = np.append(radius, gear.rounding_radii(np.linspace(1, 0, 12)[1:-1]))
        flank = np.column_stack([radius, gear.half_angle(side, radius, 0.0)])
        half = np.vstack([fillet, flank, [gear.tip_radius, float(gear.tip_half_angle(side, 0.0))]])
        halves.append(to_plane(half * [1, side * gear.sign])[::side])
    return np.vstack(halves)
