"""Show that six deliberate faults in the physics each fail a quick test.

python scripts/known_faults.py [NAME ...] applies each fault alone to a temporary copy of the
project and runs its test there. It takes about half a minute.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
FOLDERS = "surfaces", "rating", "mesh", "solvers", "post", "pipeline", "cases", "tests"
CLOSED_FORMS = "tests/solvers/compliance/test_closed_forms.py"
KNOWN_ANSWERS = "tests/post/test_known_answers.py"


class Fault(NamedTuple):
    file: str
    old: str  # occurs once in the file
    new: str
    test: str


FAULTS = {
    "helix-in-root": Fault(
        "post/root/_plane.py",
        "self.normal_force * math.cos(self.gear.helix_angle)",
        "self.normal_force",
        f"{KNOWN_ANSWERS}::test_a_helical_tooth_is_stressed_as_its_virtual_spur_tooth",
    ),
    "hertz-approach": Fault(
        "rating/mechanics/_hertz.py",
        "* K / modulus",
        "* E / modulus",
        "tests/rating/test_hertz.py::test_the_pressure_closes_the_gap_by_boussinesqs_integral",
    ),
    "rim-coupling": Fault(
        "solvers/compliance/_body.py",
        "(flanks[reach + tooth] + flanks[reach - tooth].T)",
        "(tooth == 0) * (flanks[reach + tooth] + flanks[reach - tooth].T)",
        f"{CLOSED_FORMS}::test_two_teeth_that_share_a_load_twist_one_hub",
    ),
    "tip-image": Fault(
        "solvers/compliance/_half_space.py",
        "math.pi * (along / (wedge + math.sin(wedge)) + across / (wedge - math.sin(wedge))) - 1",
        "0.0",
        f"{CLOSED_FORMS}::test_a_load_on_the_tip_corner_deflects_it_as_flamants_wedge",
    ),
    "twist-sign": Fault(
        "solvers/compliance/_half_space.py",
        "return gear.twist * radius",
        "return -gear.twist * radius",
        f"{CLOSED_FORMS}::test_an_image_in_the_face_end_is_as_far_as_on_the_real_helicoid",
    ),
    "unloaded-error": Fault(
        "post/reading/_position.py",
        "position.loaded_te - unloaded - ",
        "position.loaded_te - ",
        f"{KNOWN_ANSWERS}::test_an_even_layer_off_the_flanks_adds_to_the_lag_and_leaves_the_stiffness",
    ),
}


def pytest_in(copy, *tests):
    """The copy's folder is named gearfea, so that it is imported ahead of the installed one."""
    return subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-qx", "--tb=line", *tests],
        cwd=copy,
        env=os.environ | {"PYTHONPATH": str(copy.parent), "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=False,
    )


def is_caught(copy, name, fault):
    """Only a failed assertion counts: an error would say nothing of the test's reference."""
    path = copy / fault.file
    sound = path.read_text("utf-8")
    if sound.count(fault.old) != 1:
        print(f"{name}: OUTDATED. {fault.file} must hold {fault.old!r} once.")
        return False
    path.write_text(sound.replace(fault.old, fault.new), "utf-8")
    output = pytest_in(copy, fault.test).stdout
    path.write_text(sound, "utf-8")
    failed = [line.partition(": ")[2] for line in output.splitlines() if ": assert " in line]
    print(f"{name}: caught, {failed[0]}" if failed else f"{name}: MISSED\n{output}", flush=True)
    return bool(failed)


def main():
    names = sys.argv[1:] or list(FAULTS)
    if unknown := set(names) - set(FAULTS):
        sys.exit(f"No fault is named {', '.join(unknown)}. Choose from {', '.join(FAULTS)}.")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "gearfea"
        for name in FOLDERS:
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        sound = pytest_in(copy, *(FAULTS[name].test for name in names))
        if sound.returncode:
            sys.exit(f"The tests fail without any fault:\n{sound.stdout}{sound.stderr}")
        caught = [is_caught(copy, name, FAULTS[name]) for name in names]
    print(f"{sum(caught)} of {len(caught)} faults caught")
    sys.exit(not all(caught))


if __name__ == "__main__":
    main()
