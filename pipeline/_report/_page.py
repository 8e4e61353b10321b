"""The report's text and tables."""

from pathlib import Path

import numpy as np

from .._headlines import facts, stress_table, verdict
from .._rate import Result
from .._setup import Setup
from .._summary import Solved
from ._picture import PICTURE_REMEDY, render
from ._template import rendered


def report_page(
    folder: Path, setup: Setup, result: Result, solutions: list[Solved]
) -> tuple[str, list[str]]:
    """The report of the run in `folder`, and a warning for what it left out."""
    from ._plots import governing, plots
    from ._root_plots import root_plots

    picture, caption, left_out = None, "", []
    if solutions:
        shown = solutions[-1]
        index = governing(shown)
        # From the gear's side and a little from one end, where the loaded flank and fillet show.
        view = [setup.pair.working_radius(setup.pair.pinion), 0, 0, 0.75, setup.pair.side, 0.6]
        prefix = f"fields/{shown.name}-{shown.indices[index]:03d}-"
        names = {prefix + "pinion.vtu", prefix + "contact.vtu"} & set(result["files"])
        picture = render([folder / name for name in sorted(names)], view)
        caption = (
            f"The pinion at {np.degrees(shown.positions[index].angle):.4g}°, from {shown.name}"
        )
        left_out = [] if picture else [f"The report leaves out its 3D picture. {PICTURE_REMEDY}"]
    page = rendered(
        "report.html",
        title=result["title"] or "Gear pair",
        result=result,
        verdict=verdict(result),
        sound=all(check["passed"] is not False for check in result["checks"]),
        facts=facts(result),
        stresses=stress_table(result),
        warnings=result["warnings"] + left_out,
        plots=plots(setup, result, solutions) if solutions else root_plots(result),
        picture=picture,
        picture_caption=caption,
    )
    return page, left_out
