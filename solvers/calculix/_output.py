"""CalculiX's output files, read only if they hold a finished, finite solution of this deck."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...surfaces import Array
from .._solution import SolverError
from ._deck import turning_nodes
from ._model import ContactModel
from ._process import check_log


@dataclass(frozen=True)
class Output:
    """Nodal values in the deck's order."""

    displacement: Array
    stress: Array  # 3 x 3 tensors
    hub_rotation: float


def read_output(deck: Path, model: ContactModel) -> Output:
    """Read a deck's .frd and .dat files. Raises SolverError unless they hold its full solution."""
    from pyvista_frd import FRDError, NativeFile

    def unusable(reason: str) -> SolverError:
        return SolverError(f"CalculiX gave no usable solution in {deck.parent.name}: {reason}.")

    # A deck that was solved elsewhere may come back without its log.
    if deck.with_suffix(".log").exists():
        check_log(deck)
    try:
        content = deck.with_suffix(".frd").read_bytes()
        printed = deck.with_suffix(".dat").read_text(errors="replace")
    except OSError as error:
        raise unusable(f"{Path(error.filename).name} is missing") from error
    # After divergence the file still ends with a frame, but an unconverged one.
    if not content.rstrip().endswith(b" 9999"):
        raise unusable("the .frd file is cut short or ends with an unconverged step")
    bodies = model.mesh.bodies
    used = np.concatenate([bodies[0].nodes, bodies[1].nodes + model.node_offsets[1]])
    try:
        with NativeFile.from_bytes(content) as frd:
            if not frd.n_steps or abs(frd.step_times[-1] - 1) > 1e-5:
                raise unusable("it did not reach the full torque")
            step, order = frd.n_steps - 1, np.argsort(frd.node_ids)[: len(used)]
            points = frd.points[order]
            indices = [frd.find_array(step, name) for name in ("DISP", "STRESS")]
            if -1 in indices:
                raise unusable("the .frd file lacks displacements or stresses")
            displacement, stress = (frd.array(step, index)[order] for index in indices)
    except FRDError as error:
        raise unusable(f"the .frd file cannot be read ({error})") from error

    expected = np.vstack([body.points for body in bodies])[used]
    # The file gives coordinates to six digits.
    if (
        points.shape != expected.shape
        or np.abs(points - expected).max() > 2e-5 * np.abs(expected).max()
    ):
        raise unusable("the .frd file belongs to another mesh")
    rotation = _hub_rotation(printed, turning_nodes(model)[0])
    if not (
        np.isfinite(displacement).all() and np.isfinite(stress).all() and np.isfinite(rotation)
    ):
        raise unusable("its results are missing or not finite")
    # An unsupported body, or teeth that miss each other, "converge" too. Half a module is twice the
    # approach that the contact search allows. A support may add as much; shafts are left out.
    toothed = np.concatenate([body.nodes < body.segment_points for body in bodies])
    travel = max(np.abs(displacement[toothed]).max(), abs(rotation) * model.loaded.lever)
    if travel > (1.0 if model.pair.is_supported else 0.5) * model.pair.pinion.module:
        soft = ", or a shaft or its bearings are too soft" * model.pair.is_supported
        raise unusable(
            f"the teeth moved {travel:.3g} mm, so they lost contact or are overloaded{soft}"
        )
    values = np.zeros((model.node_offsets[2], 9))
    values[used] = np.hstack([displacement, stress])
    parts = zip(bodies, np.split(values, [model.node_offsets[1]]), strict=True)
    values = np.vstack([body.completed(own) for body, own in parts])
    # The file's order is xx, yy, zz, xy, yz, zx.
    return Output(values[:, :3], values[:, 3:][:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]], rotation)


def _hub_rotation(printed: str, node: int) -> float:
    """The last z component that the .dat file prints for a node, or NaN if there is none."""
    rows = re.findall(rf"^\s*{node}\s+\S+\s+\S+\s+(\S+)\s*$", printed, flags=re.MULTILINE)
    try:
        # Fortran drops the E from a three-digit exponent.
        return float(re.sub(r"(?<=\d)(?=[+-]\d{3}$)", "E", rows[-1]))
    except (IndexError, ValueError):
        return np.nan
