"""The influence solver against CalculiX on asymmetric teeth: docs/evidence.md."""

import numpy as np
import pytest

from ccx_answers import figures
from gearfea.pipeline import run
from kinds import RELIEVED, kind
from tables import by_ccx, off, positions, show

pytestmark = pytest.mark.validation

TOLERANCES = [0.03] + [0.025] * 5  # those of ordinary pairs, in the order of `figures`


def test_the_solvers_agree_on_either_flank():
    table = []
    for flank, angle in ("left", "28°"), ("right", "18°"):
        loaded = kind("asymmetric", load__flank=flank, **RELIEVED)
        ours = np.array(figures(positions(run(loaded), "influence")[0]))
        theirs = np.array(figures(positions(by_ccx(loaded))[0]))
        misses = np.abs(ours / theirs - 1)
        assert (misses < TOLERANCES).all(), (flank, ours, theirs)
        shown = 0, 1 + misses[1:5].argmax(), 5
        table.append((angle, *(off(ours[i], theirs[i]) for i in shown)))
    header = "Loaded flank", "Regular peak", "Worst of 4 root stresses", "Transmission error"
    show(header, table)
