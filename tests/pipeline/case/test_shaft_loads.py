"""A shaft's load means the same in a run, a study and a search."""

import pytest
from pytest import approx

from gearfea.pipeline import InputError, run
from gearfea.pipeline._model._quick import quick_case
from gearfea.pipeline._optimize._evaluate import Evaluator, Job
from gearfea.pipeline._optimize._load import load_design
from gears import case, setup

BELT = {"z": 90, "force": [0, 3000, 0]}
CONSTANT, FOLLOWING = BELT | {"constant": True}, BELT | {"at_torque": 40}
STIFF = {"radial_stiffness": 2e5}


def keys(*loads, bearing=STIFF):
    rows = [{"z": z} | bearing for z in (-30, 50)]
    shaft = {"sections": [[-40, 90, 22]], "bearings": rows, "torque_at": 90, "loads": list(loads)}
    analysis = {"solver": "lines", "positions": 6, "mesh": "draft"}
    return {"pinion__shaft": shaft, "analysis": analysis, "analysis__positions": 6}


def test_only_a_load_with_at_torque_follows_the_torque():
    loads = setup(**keys(BELT, CONSTANT, FOLLOWING), load__torque=10).pair.shafts[0].loads
    assert [each.force[1] for each in loads] == approx([3000, 3000, 750])


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"constant": True, "at_torque": 40}, "gives both"),
        ({"at_torque": 0}, "cannot scale the load"),
        ({"constant": False}, "needs at_torque"),
    ],
)
def test_a_load_that_contradicts_itself_is_refused(own, words):
    with pytest.raises(InputError, match=rf"pinion\.shaft\.loads\[0\].*{words}"):
        case(**keys(BELT | own))


@pytest.mark.slow
@pytest.mark.parametrize(
    "own",
    [keys(CONSTANT), keys(FOLLOWING), keys(CONSTANT, FOLLOWING), keys(bearing={})],
    ids=["constant", "following", "both", "assumed bearings"],
)
def test_a_model_prepared_at_one_torque_gives_the_run_at_another(own):
    quick_case(case(**own))
    lighter = case(**own, load__torque=10)
    prepared = quick_case(lighter)
    (found,) = prepared.cycles.solve([prepared.variant(lighter)])
    cycle = run(lighter)["solutions"]["lines"]["cycle"]
    wanted = cycle["face_load_factor"], cycle["transmission_error_mean"]
    assert (found.face_load_factor, found.transmission_error_mean) == approx(wanted, rel=2e-3)


def test_a_search_over_several_torques_takes_the_worse_reading():
    def factors(load):
        file = {"case": case(**keys(load)), "torques": [10, 80], "positions": 8}
        design = load_design(file, {})
        (figures,) = Evaluator(design).answer(Job(None, ((),), design.torques)).quantities
        return [each[design.columns.index("face_load_factor")] for each in figures]

    unsaid, constant, following = map(factors, (BELT, CONSTANT, FOLLOWING))
    assert constant != approx(following, rel=0.02)
    assert unsaid == approx(list(map(max, constant, following)))
