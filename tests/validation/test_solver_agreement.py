"""The influence solver against converged CalculiX: docs/evidence.md."""

import numpy as np
import pytest

from ccx_answers import converged, held_to
from specimens import COMPARED
from tables import off, publish

pytestmark = pytest.mark.validation


def test_eight_pairs():
    answers = {name: converged(name) for name in COMPARED}
    table = []
    for name, answer in answers.items():
        values, share = held_to(answer, name)
        limit, fine = answer["extrapolated"], answer["fine"]["figures"]
        root = 1 + np.abs(values[1:5] / limit[1:5] - 1).argmax()
        columns = [f"{off(values[i], limit[i])} ({off(values[i], fine[i])})" for i in (0, root, 5)]
        table.append((name, *columns, f"{share:.3f}"))
    header = "Pair", "Regular peak", "Worst of 4 root stresses", "Transmission error", "Load share"
    publish("converged-calculix", header, table)
