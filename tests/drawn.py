"""Read a report's drawings as a person does: against the numbers written on their axes."""

import base64
import io
import re
from xml.etree import ElementTree

import numpy as np
from PIL import Image

NUMBER = r"-?[\d.]+(?:e[-+]\d+)?"


def numbers(text):
    return np.array(re.findall(NUMBER, text), dtype=float)


def box(element):
    return [float(element.get(name)) for name in ("x", "y", "width", "height")]


def pixels(image):
    return np.array(Image.open(io.BytesIO(base64.b64decode(image.get("href").split(",")[1]))), int)


class Drawn:
    def __init__(self, markup):
        self.root = ElementTree.fromstring(markup)
        self.texts = [each.text for each in self.root.iter("text")]
        self.plot = self.root.find("svg")

    def _axis(self, anchor, coordinate):
        """The map from pixels to values, through the numbers that have this anchor."""
        found = [
            (numbers(each.get("transform"))[coordinate], float(text))
            for each in self.root.findall("text")
            if each.get("text-anchor") == anchor
            and re.fullmatch(NUMBER, text := (each.text or "").replace("−", "-"))
        ]
        return np.polynomial.Polynomial.fit(*np.transpose(found), 1)

    @property
    def x(self):
        return self._axis("middle", 0)

    @property
    def y(self):
        return self._axis("end", 1)

    def lines(self):
        """Each unbroken piece, as (x or y, point)."""
        paths = [each.get("d") for each in self.plot.findall("path[@fill='none']")]
        pieces = [numbers(piece) for path in paths for piece in path.split("M")[1:]]
        return [np.array([self.x(each[::2]), self.y(each[1::2])]) for each in pieces]

    def bars(self):
        """The ends of level bars, from the top down."""
        found = sorted(map(box, self.plot.findall("rect")), key=lambda each: each[1])
        return [self.x(x + width) for x, _, width, _ in found]

    def colour_range(self):
        return self._axis("start", 1)(box(self.root.findall("image")[-1])[1])

    def value_at(self, x, y):
        """A map's value at a point, by finding its colour on the colour bar. NaN where white."""
        image, bar = self.plot.find("image"), pixels(self.root.findall("image")[-1])[::-1, 0]
        (left, top, width, height), colours = box(image), pixels(image)
        row = ((self.y - y).roots()[0] - top) / height * colours.shape[0]
        column = ((self.x - x).roots()[0] - left) / width * colours.shape[1]
        colour = colours[int(row), int(column)]
        level = np.abs(bar - colour).sum(axis=1).argmin()
        return np.nan if colour.min() == 255 else self.colour_range() * level / 255


class Figures(list):
    def __getitem__(self, start):
        (found,) = (each for each in self if each.root.get("aria-label").startswith(start))
        return found


def figures_of(folder):
    """The drawings of a folder's report, each found by how its caption starts."""
    page = (folder / "report.html").read_text("utf-8")
    return Figures(map(Drawn, re.findall(r"<figure>(<svg.*</svg>)\n", page)))
