"""Load spectra as people type and save them."""

import math

import pytest
from pytest import approx

from gearfea.pipeline import InputError, load_case
from gearfea.pipeline._case._spectrum import bins_of
from gears import SPUR

RIGHT = [[300, -1200.5], [1500, 750], [60 * 1500 * 200, 60 * 750 * 0.5]]
KW = [300 * 1500 * math.pi / 3e4, -1200.5 * 750 * math.pi / 3e4]


def read(tmp_path, text, **keys):
    (tmp_path / "bins.csv").write_text(text, "utf-8")
    return load_case(SPUR, {"load.spectrum": str(tmp_path / "bins.csv")} | keys)


@pytest.mark.parametrize(
    "text",
    [
        "torque,speed,hours\n300,1500,200\n-1200.5,750,0.5\n",
        "300 1500 200\n-1200.5 750 0.5",
        "Duty 7\n\nNr;Dauer [h];Drehzahl [1/min];Drehmoment [kNm]\n1;200;1500;0,3\n2;0,5;750;-1,2005",
        "Hours\tSpeed (rpm)\tTorque (N·m)\n200\t1500\t300\n0.5\t-750\t−1200.5\nTotal\t\t\n",
        'torque_Nm,speed_rpm,duration_min\n300.0,"1,500",12000\n"-1,200.5",750,30\n',
        "T,n,t\nNm,rpm,s\n300,1500,720000\n-1200.5,750,1800\n",
        "# torque speed cycles\n3e2 1.5e3 1.8e7\n-1200.5 750 22500\n",
        "case,torque,speed,hours\nfull,0.3 kNm,25 rev/s,200 h\nback,-1200.5,750,30 min\n",
        f"Power [kW],Speed,Time [h]\n{KW[0]},1500,200\n{KW[1]},750,0.5\n",
        f"Torque,Speed,Time [%]\n300,1500,{200 / 2.005}\n-1200.5,750,{0.5 / 2.005}\n",
    ],
)
def test_files_give_the_same_bins(tmp_path, text):
    case = read(tmp_path, text, **{"load.life": 200.5})
    assert [each.tolist() for each in bins_of(case)] == [approx(each) for each in RIGHT]
    assert load_case(case.model_dump(exclude_none=True)).load == case.load


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("torque,speed,hours\n", "no header with rows below it"),
        ("torque,speed,hours\n300,1500,-2\n", "line 2: hours = -2 is negative"),
        ("torque,speed,hours\n300,1500,2\n300,1500,#N/A\n", "line 3: hours = '#N/A' is not"),
        ("torque,speed\n300,1500\n", "no heading names the hours"),
        ("torque,speed,time [years]\n80,1500,2\n", "not every word of 'time .years.'"),
        ("torque,torque [kNm],speed,hours\n1,2,3,4\n", "more than one column gives the torque"),
        ("a,b,c\n300,1500,2\n", "no heading names the torque"),
        ("Torques in kNm\ntorque,speed,hours\n3,1500,2\n", "'kNm' stands outside the headings"),
        ("time [s],torque,speed\n" + "".join(f"{t},9,9\n" for t in range(9)), "a log's clock"),
        ("torque,hours\n300,2\n", r"spectrum\[0\].speed is missing"),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("bins", "message"),
    [
        ([], "load.spectrum is empty"),
        ([{"torque": 3, "speed": 9, "hours": -1}], r"load.spectrum\[0\].hours = -1 is not valid"),
        ([{"torque": 3, "speed": 9}], "does not say how long it lasts"),
        ([{"torque": 3, "speed": 9, "hours": 1, "cycles": 1}], "gives hours and cycles"),
        ([{"torque": 3, "speed": 9, "share": 1}], "Give load.life"),
        ([{"torque": 3, "speed": 9, "hours": 0}], "has no load cycles"),
        ([[3, 9, 1]], "Write spectrum = "),
    ],
)
def test_faulty_bins_are_refused_by_name(bins, message):
    with pytest.raises(InputError, match=message):
        load_case(SPUR, {"load.spectrum": bins})


def test_the_nominal_load_defaults_to_the_largest_bin():
    bins = [{"torque": "1 kNm", "speed": 90, "hours": 1}, {"torque": -2e3, "speed": 7, "hours": 1}]
    load = load_case(SPUR | {"load": {"spectrum": bins}}).load
    assert (load.torque, load.speed, load.spectrum[0].torque) == (-2000, 7, 1000)
