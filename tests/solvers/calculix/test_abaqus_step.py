"""The hub, the load and the notes of the Abaqus deck."""

import re
from dataclasses import replace

import numpy as np
import pytest

from gearfea.solvers.calculix._abaqus import abaqus_text
from gears import TINY, contact_model, setup


@pytest.mark.parametrize(("contact", "kind"), [("mortar", "SURFACE"), ("node", "NODE")])
def test_the_torque_turns_a_hub_of_its_own_on_the_gears_axis(contact, kind):
    model = replace(contact_model(setup(analysis__mesh=TINY), 0.0), contact=contact)
    text = abaqus_text(model)

    def row(pattern):
        return [float(each) for each in re.search(pattern, text)[1].split(",")]

    hub = sum(len(body.points) for body in model.mesh.bodies) + 1
    assert row(r"\*NODE, NSET=HUB\n(.*)") == pytest.approx([hub, 20 + 41, 0, 0])
    node, freedom, torque = row(r"\*CLOAD\n(.*)")
    assert [node, freedom, abs(torque)] == pytest.approx([hub, 6, 40e3 * 41 / 20])
    # The torque's work is the normal force times the transmission error.
    (lever,) = row(r"plus (\S+) times UR3")
    assert torque / lever == pytest.approx(40e3 / (20 * np.cos(np.radians(20))))
    assert row(r"start (\S+) micrometres") == pytest.approx([model.mesh.loaded_te * 1e3], abs=1e-4)
    assert f"TYPE={kind} TO SURFACE" in text
