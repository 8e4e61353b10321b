"""One plot as a PNG, drawn from the result's own units into the reader's."""

import io
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ...surfaces import Unit
from .._files._units import Units

Axis = tuple[str, Unit | None]  # its name, and what it measures
COLOURS = "turbo"


class Plot(NamedTuple):
    caption: str
    image: bytes


@dataclass
class Chart:
    units: Units
    x: Axis
    y: Axis

    def __post_init__(self) -> None:
        self.figure = Figure(figsize=(5.6, 3.5), layout="constrained")
        self.axes = self.figure.subplots()
        self.axes.set(xlabel=self.label(self.x), ylabel=self.label(self.y))

    def label(self, axis: Axis) -> str:
        return self.units.heading(*axis)

    def scaled(self, values: Any, axis: Axis) -> Any:
        return np.array(values, dtype=float) * self.units.factor(axis[1])

    def line(self, x: Any, y: Any, style: str = "-", label: str | None = None, **more: Any) -> None:
        self.axes.plot(self.scaled(x, self.x), self.scaled(y, self.y), style, label=label, **more)

    def curve(self, curve: Any, style: str, label: str) -> None:
        """A result's curve: a dataclass of two arrays, x first."""
        x, y = vars(curve).values()
        self.line(x, y, style, label)

    def limit(
        self, x: tuple[float, float] | None = None, y: tuple[float, float] | None = None
    ) -> None:
        self.axes.set(xlim=x and self.scaled(x, self.x), ylim=y and self.scaled(y, self.y))

    def from_zero(self) -> None:
        self.axes.update_datalim([(self.axes.dataLim.x0, 0)])

    def done(self, caption: str, legend_below: bool = False) -> Plot:
        self.axes.grid(alpha=0.3)
        if legend_below:
            self.figure.set_figheight(4.2)
            self.figure.legend(fontsize=7, loc="outside lower center", ncols=2)
        elif self.axes.get_legend_handles_labels()[0]:
            self.axes.legend(fontsize=7)
        image = io.BytesIO()
        self.figure.savefig(image, format="png", dpi=130)
        return Plot(caption, image.getvalue())
