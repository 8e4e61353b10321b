"""The screened extremes of fillet stress, against every fillet of every position in full."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers.compliance import fillets_under
from gearfea.solvers.lines import Variant, _roots, line_model
from gearfea.solvers.lines._positions import positions_of
from gears import setup
from supports import shaft

LOADED = shaft([[-30, 50, 24]], [-20, 40], 50, loads=[{"z": 14, "force": [9e3, -2e4, 0]}])
WEB = {"thickness": 3.0, "offset": 1.0, "hub_diameter": 40}
KINDS = {
    "helical": {"pair__helix_angle": -24, "load__flank": "right", "pair__skew": 0.03},
    "supported": {"pinion__shaft": LOADED, "gear__rim_thickness": 1.6, "gear__web": WEB},
    "double": {"pair__helix_angle": 25, "pair__double_helical_gap": 4.0, "pair__skew": 0.03},
}


@cache
def solved(kind):
    keys = {"analysis__mesh": "draft", "analysis__positions": [-8.0, 1.0, 14.0]}
    keys |= {"gear__material": {"youngs_modulus": 1.2e5, "poisson_ratio": 0.25}}
    keys |= {"gear__teeth": 31, "pinion__modifications__profile_crowning": 0.01}
    problem = replace(setup(**keys | KINDS[kind]).problem, fineness=0.6, with_fields=False)
    return problem, line_model(problem, is_coarse=True).solve([Variant.of(problem)])


def nowhere(variant, own, fillet):
    return np.zeros(fillet.largest.shape, dtype=bool)


def fillets(prepared, member, forces, aside):
    """Every fillet, each with the slices that load its own flank, if any do."""
    slices, (basis, sloped) = prepared.slices, prepared.compliances.bases[member]
    whole = prepared.whole
    for index, (lines, own) in enumerate(zip(slices.by_position, slices.positions, strict=True)):
        at = {(line.half, line.tooth): line.own for line in lines}
        loads = {key: forces[i] @ basis[i] + aside[i] @ sloped[i] for key, i in at.items()}
        rest = np.array([forces[own], 0 * forces[own]]), prepared.compliances.supported[index]
        for each in fillets_under(whole, prepared.bodies[member], loads, *rest):
            yield each, at.get((each.half, each.tooth)) if each.side == whole.side else None


@pytest.mark.parametrize("kind", KINDS)
def test_the_peaks_are_those_of_the_whole_positions(kind):
    problem, loads = solved(kind)
    every = [each for position in positions_of(problem, loads) for each in position.fillets]
    for name, peaks in zip(("pinion", "gear"), loads.root_peaks(nowhere), strict=True):
        own = [each for each in every if each.member == name]
        assert peaks.tension == approx([max(each.largest.max() for each in own)], rel=1e-4)
        assert peaks.compression == approx([min(each.smallest.min() for each in own)], rel=1e-4)
        assert peaks.any_tension == peaks.tension


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("member", [0, 1])
def test_a_zone_hides_its_points_of_the_loaded_fillets_only(monkeypatch, kind, member):
    """One variant has no zone, one has some sections in it, and two have the whole fillet. That
    leaves peaks in the middle of a root, off the coarse grid, which need a wider margin."""
    monkeypatch.setattr(_roots, "_MARGIN", 2.0)
    loads = solved(kind)[1]
    prepared, slices, rng = loads.prepared, loads.slices, np.random.default_rng(member)
    forces = loads.forces * rng.uniform(0.2, 2, (4, len(slices.lines))).repeat(
        np.diff([*slices.line_starts, len(slices.z)]), axis=1
    )
    forces[3] *= -1
    aside = forces * rng.uniform(-0.1, 0.3, forces.shape)

    def in_zone(variant, own, fillet):
        start = [np.inf, slices.z[own].min() + 3, -np.inf, -np.inf][variant]
        return nowhere(variant, own, fillet) | (fillet.z > start)[:, None]

    peaks = prepared.roots[member].peaks(forces, aside, np.ones(4), in_zone)
    for variant in range(4):
        found = []
        for each, own in fillets(prepared, member, forces[variant], aside[variant]):
            kept = ~(in_zone if own else nowhere)(variant, own, each)
            outside = (each.largest * kept).max(), -(each.smallest * kept).min()
            found.append([*outside, each.largest.max()])
        ours = peaks.tension[variant], -peaks.compression[variant], peaks.any_tension[variant]
        assert np.array(ours) == approx(np.max(found, axis=0), rel=1e-4)


def test_the_shafts_other_loads_stress_the_fillets_by_their_factor():
    loads = solved("supported")[1]
    none = np.zeros((2, len(loads.slices.z)))
    peaks = loads.prepared.roots[0].peaks(none, none, np.array([1.0, 2.5]), nowhere)
    most = max(each.largest.max() for each, _ in fillets(loads.prepared, 0, *none))
    assert peaks.tension == approx([most, 2.5 * most], rel=1e-4)
    assert most > 1


def test_the_teeth_read_are_the_loaded_ones_their_neighbours_and_a_webs_far_ones():
    """The far teeth, and the coarse grid's size, are held to show change and not rightness."""
    loads = solved("supported")[1]
    pinion, gear = loads.prepared.roots
    most = max(map(len, loads.slices.by_position))
    assert pinion._targets.tolist() == list(range(-1, most + 1))
    assert gear._targets.tolist() == [-3, -2, -1, 0, 1, 2, 3, 4]
    assert [*pinion._shape, pinion._coarse[0].shape[1] // (6 * (most + 2))] == [19, 10, 24]


def test_the_extremes_are_the_eigenvalues_of_the_plane_stress():
    stress = np.random.default_rng(0).normal(size=(5, 3))
    low, high = np.linalg.eigvalsh(stress[:, [[0, 2], [2, 1]]]).T
    assert np.array(_roots._extremes(stress)) == approx(np.array([high, -low]))


def test_slices_are_laid_as_far_as_a_heavy_load_closes_and_an_overload_is_refused_alone():
    problem = solved("helical")[0]
    model, usual = line_model(problem, is_coarse=True), Variant.of(problem)
    first = model.size
    assert line_model(problem).size == approx(2 * first, rel=0.2)
    heavy, absurd = (replace(usual, gear_torque=n * usual.gear_torque) for n in (4, 300))
    alone, crushed = model.solve([usual, absurd]).faults
    assert alone is None and "⟨torque⟩" in str(crushed)
    assert model.size == first
    loads = model.solve([usual, heavy])
    assert model.size > first
    assert loads.slices.beyond.max() > 2 * loads.slices.beyond[loads.load[1] > 0].max()
    assert model.size == approx(81, rel=0.01)  # shows change, and not rightness
    torques = np.add.reduceat(loads.forces * loads.lever, loads.slices.position_starts, axis=1)
    assert torques * problem.pair.gear.lever / usual.gear_torque == approx(
        np.outer([1, 4], np.ones(3)), rel=1e-3
    )


def test_the_coarse_grid_has_both_end_sections_and_every_third_place_from_the_flank():
    roots = solved("helical")[1].prepared.roots[1]
    count = len(roots._targets)
    coarse = roots._coarse[0].reshape(roots._slots, -1, 3, count, 2, 8, 3)
    full = roots._matrix(0, 0, 1).reshape(-1, 3, 19, 10)
    assert (coarse[0, :, :, 1, 1] == full[:, :, [0, 3, 5, 8, 10, 13, 15, 18], :0:-3]).all()


def test_a_webs_far_teeth_are_sought_at_three_positions_and_counted_from_the_first_loaded():
    asked = []

    def fillet_stresses(gear, forces, near):
        asked.append((near, forces.shape))
        return [*near, 3 * near[0]], None

    roots = Made(gear=Made(web=True), _slots=2, _firsts=list(range(10, 17)))
    slices = Made(length=np.ones(14), positions=[slice(i, i + 2) for i in range(0, 14, 2)])
    found = _roots.Roots._teeth_to_read(roots, slices, [Made(fillet_stresses=fillet_stresses)] * 7)
    assert asked == [([first - 1, first, first + 1, first + 2], (2, 2)) for first in (10, 13, 16)]
    assert found == [-1, 0, 1, 2, 17, 23, 29]
