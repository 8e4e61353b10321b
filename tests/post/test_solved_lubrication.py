"""Loss, flash temperature and film from solved contacts."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from oiled import FZG, oiled, over_the_standard, solved

from gearfea.pipeline._jobs._lubrication import _oiled_mesh, lubricated, lubrication_remarks
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._report._flank_map import FlankValues, _resampled
from gearfea.pipeline._report._lubrication_plots import lubrication_plots
from gearfea.pipeline._study._columns import columns
from gearfea.post import Passage
from gears import RING, SPUR
from positions import summarise


@cache
def fzg():
    made = oiled(FZG, analysis__positions="auto")
    return made, *solved(made)


def again(positions=None, made=None, **factors):
    """FZG's solution, read again with other load factors, another case or other positions."""
    usual, result, solution = fzg()
    setup = set_up(made or usual)
    if positions:
        solution = summarise(setup.problem, solution.solver, dict(enumerate(positions)))
    return lubricated(setup, replace(result.iso, **factors), setup.problem, solution)


def oil_factors(solution):
    """Of the pair without errors."""
    setup = set_up(fzg()[0])
    mesh = _oiled_mesh(setup, fzg()[1].iso)
    return Passage.of(setup.problem, solution).oil_factors(mesh, 1.0, solution.cycle.loss_factor)


def test_a_spur_pair_agrees_with_the_standards_in_single_contact():
    found = over_the_standard(*fzg())
    names = "loss", "film C", "film first", "film last", "flash first", "flash last"
    assert [found[name] for name in names] == pytest.approx([0] * 6, abs=0.05)
    (flank,) = fzg()[2].cycle.lubrication.flanks
    at_pitch = np.abs(flank.contact.roll[:, 0] - flank.contact.half.pair.pitch_roll).argmin()
    assert np.nanmax(flank.flash[at_pitch]) < 0.01 * np.nanmax(flank.flash)


def test_a_whole_cycle_lies_near_the_standards_and_leaves_its_tips_apart():
    _, result, solution = fzg()
    found, iso = solution.cycle.lubrication, result.iso
    perfect = oil_factors(fzg()[2])
    ours = found.power_loss, *(each.clear_of_edges for each in perfect)
    theirs = iso.mesh_loss.power_loss, iso.scuffing.S_B, iso.micropitting.S_lambda
    assert ours == pytest.approx(theirs, rel=0.05)
    assert found.efficiency == pytest.approx(1 - found.power_loss / (1e4 * np.pi))
    edge = found.edge_lubrication
    assert [each.value for each in perfect] == pytest.approx([edge.S_B, edge.S_lambda], rel=0.01)
    # The safety factors count the tips, and the class's pitch error too.
    assert found.S_B < edge.S_B < ours[1] and found.S_lambda < edge.S_lambda < ours[2]
    assert found.S_B_edge in ("tip", "corner")
    # Both lie at the pinion's root: the one where contact starts, the other a zone further on.
    assert edge.flash_temperature_at.pinion_diameter == pytest.approx(68.2, abs=0.05)
    assert 68.4 < found.flash_temperature_at.pinion_diameter < 68.7
    words = "There the line load alone gives a flash temperature of 7"
    assert any(words in each for each in result.warnings)


def test_no_load_factor_counts_twice():
    usual = again().cycle.lubrication
    assert again(K_Hbeta=1.5, K_Halpha=1.2).cycle.lubrication == usual
    # Blok's temperature goes as the load to the power of 0.75, and the friction adds 0.2.
    dynamic = again(K_A=1.25, K_v=1.2).cycle.lubrication
    assert dynamic.flash_temperature == pytest.approx(1.5**0.95 * usual.flash_temperature)
    assert dynamic.power_loss == usual.power_loss


def test_the_figures_hardly_depend_on_the_spacing():
    def figures(solution):
        found = solution.cycle.lubrication
        safety = oil_factors(solution)[0].clear_of_edges
        return found.power_loss, found.flash_temperature, found.min_film_thickness, safety

    solution, pitch = fzg()[2], 2 * np.pi / 16
    even = [each for each in solution.solved if round(16 * each.angle / pitch, 6) % 1 == 0]
    assert len(even) == 16 < len(solution.solved)
    assert figures(again(even)) == pytest.approx(figures(solution), rel=0.01)
    even.sort(key=lambda each: each.angle)
    assert "0.25 pitches apart" in next(lubrication_remarks(again(even[::4])))


def test_one_position_is_no_cycle():
    solution = again(fzg()[2].solved[:1])
    found = solution.cycle.lubrication
    assert {solution.cycle.loss_factor, found.power_loss, found.S_B, found.S_lambda} == {None}
    pitch_point = fzg()[1].iso.micropitting.points[3]
    assert found.min_film_thickness == pytest.approx(pitch_point.film_thickness, rel=0.02)
    assert "only for the positions solved" in next(lubrication_remarks(solution))


def test_without_a_lubricant_only_the_loss_factor_is_left():
    solution = again(made=oiled(FZG, lubricant=None))
    assert not any(vars(solution.cycle.lubrication).values())
    assert (solution.cycle.loss_factor > 0.19, [*lubrication_remarks(solution)]) == (True, [])


@pytest.mark.slow
def test_the_loss_is_what_running_friction_takes_from_a_driving_helical_ring():
    """The torques come from the tractions on the cells, with no sliding speed in them."""
    keys = {"pair__helix_angle": 25.0, "load__driver": "gear", "analysis__friction": 0.01}
    made = oiled(SPUR, **RING, **keys, analysis__positions=4, analysis__mesh="draft")
    cycle = solved(made)[1].cycle
    assert 1 - cycle.lubrication.efficiency == pytest.approx(cycle.torque_loss, rel=0.02)


def test_maps_put_each_value_at_its_place_on_either_flank():
    pair = set_up(fzg()[0]).pair
    roll, z = np.linspace(*pair.path, 50), np.array([-7.0, 7.0])
    known = FlankValues(pair.half(), z, roll, 2 * pair.pinion.radius(roll)[:, None] + z)
    on_pinion = _resampled(known, "pinion", np.array([3.5]), np.array([68.0, 70.0, 80.0]))
    assert on_pinion[0] == pytest.approx([np.nan, 73.5, 83.5], nan_ok=True)
    # The gear's pitch circle meets the pinion's.
    on_gear = _resampled(known, "gear", np.array([0.0]), np.array([109.8, 119.0]))
    assert on_gear[0] == pytest.approx([73.2, np.nan], nan_ok=True, rel=1e-4)
    plots = list(lubrication_plots(pair, *fzg()[1:]))
    assert [each.caption.split()[0] for each in plots] == ["Flash", "Film"]


def test_all_are_study_columns():
    solved = "loss_factor", "power_loss", "efficiency", "flash_temperature", "min_film_thickness"
    names = *solved, "S_B", "S_lambda"
    assert {*names, *(f"iso_{name}" for name in names)} <= set(columns("run"))
