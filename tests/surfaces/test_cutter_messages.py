"""A cutter's refusal names a key that exists, and no term is left in what a user reads."""

import pytest

from gearfea.pipeline import InputError, load_case, rate


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"pinion.tool.profile_radius": 5}, "pinion.tool.profile_radius"),
        ({"pinion.grinding.tip_radius_factor": 1.5}, "pinion.grinding.tip_radius_factor"),
        ({"pinion.tool.teeth": 8, "pinion.tool.profile_shift": -0.9}, "pinion.tool.profile_shift"),
    ],
)
def test_a_ground_gear_is_refused_by_the_key_to_change(changes, key):
    with pytest.raises(InputError) as refusal:
        rate(load_case("fzg-c", {"pinion.grinding.stock": 0.02} | changes))
    assert str(refusal.value).startswith(f"{key} = ")
    assert "⟨" not in str(refusal.value)


def test_warnings_from_the_tooth_and_the_ratings_name_keys():
    changes = {"pinion.profile_shift": -0.3, "agma.accuracy": 12, "load.speed": 9000}
    warnings = " ".join(rate(load_case("fzg-c", changes))["warnings"])
    assert "Raise pinion.profile_shift" in warnings
    assert "give agma.K_v" in warnings
    assert "⟨" not in warnings
