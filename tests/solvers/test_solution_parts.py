"""What a solution's parts derive from their fields."""

from dataclasses import replace

import numpy as np
from pytest import approx

from gearfea.solvers._elasticity import von_mises
from positions import fillet, position, problem


def test_a_fillets_von_mises_stress_is_that_of_plane_stress():
    made = replace(fillet("gear", 1, 1), largest=np.array([7.0, -2]), smallest=np.array([-3.0, -5]))
    assert made.von_mises == approx(
        von_mises(np.array([np.diag([7, -3, 0]), np.diag([-2, -5, 0])]))
    )


def test_regular_stress_is_a_positive_size_outside_the_zone():
    both = {"largest": np.array([7.0, 9]), "smallest": np.array([-3.0, -5])}
    made = replace(fillet("gear", 1, 1), in_zone=np.array([False, True]), **both)
    assert [made.regular(1).tolist(), made.regular(-1).tolist()] == [[7, 0], [3, 0]]


def test_a_half_of_a_position_has_only_its_own_loads_and_fillets():
    plus = position(problem().pair, {0: 100})
    loads, fillets = (replace(plus.loads[0], half=-1),), (replace(plus.fillets[0], half=-1),)
    whole = replace(plus, loads=plus.loads + loads, fillets=plus.fillets + fillets)
    for sign, count in (1, 4), (-1, 1):
        half = whole.of_half(sign)
        assert [each.half for each in half.loads + half.fillets] == [sign] * (1 + count)
