"""The report's colours, and arrays of them as embedded images."""

import base64
import io

import numpy as np

from ....surfaces import Array

INK, RED, GREY = "#1c2430", "#e00000", "#b4b4b4"
# Tableau 10, for one curve after another.
SERIES = (
    *("#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd"),
    *("#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf"),
)
# Even samples of Anton Mikhailov's Turbo (Google, 2019). Between them it is within 2/255 of linear.
_TURBO = bytes.fromhex(
    "30123b 392a73 4040a1 4456c7 466be3 467ff6 4293ff 37a7fa 29bbec 1dcdd8 18dcc3 "
    "1ee8b0 31f299 4cf97e 6bfd64 8aff4d a3fd3c b8f735 cced34 dee037 edd03a f8c03a "
    "fdae35 fe982c fb8022 f56817 ec520f e04009 d23105 c02302 ac1701 950d01 7a0403"
)
# The scale of every map, as (256 levels, RGB).
LEVELS = np.column_stack(
    [
        np.interp(np.arange(256), np.linspace(0, 255, 33), list(_TURBO[channel::3])).round()
        for channel in range(3)
    ]
).astype(np.uint8)


def coloured(shares: Array, blank: int = 255) -> np.ndarray:
    """RGB bytes, on a new last axis, for shares of the scale. NaN is the grey level `blank`."""
    levels = np.where(np.isnan(shares), 256, 255 * shares.clip(0, 1) + 0.5).astype(np.intp)
    return np.vstack([LEVELS, np.full(3, blank, np.uint8)]).take(levels, axis=0)


def embedded(pixels: np.ndarray, shrink: int = 1) -> str:
    """The address that holds a PNG of bytes (row from the top, column, RGB or RGBA), averaged over
    squares of `shrink` pixels a side."""
    from PIL import Image

    file = io.BytesIO()
    Image.fromarray(np.ascontiguousarray(pixels)).reduce(shrink).save(file, "png", compress_level=3)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
