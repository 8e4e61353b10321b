"""One position as a finite element contact model."""

from dataclasses import dataclass

from ...mesh import PairMesh
from ...surfaces import Pair


@dataclass(frozen=True)
class ContactModel:
    """The deck numbers the pinion's nodes and cells from 1, then the gear's, then the hub's."""

    pair: Pair
    mesh: PairMesh
    torque: float  # on the gear, in N mm
    penalty: float  # N/mm³
    friction: float = 0.0
    contact: str = "mortar"

    @property
    def node_offsets(self) -> tuple[int, int, int]:
        pinion, gear = (len(body.points) for body in self.mesh.bodies)
        return 0, pinion, pinion + gear


def default_penalty(contact: str, contact_modulus: float, half_width: float) -> float:
    """A slope in proportion to the contact's own stiffness, so it suits every size and load.

    The factors come from the study in docs/convergence.md: mortar contact stays accurate however
    stiff it is, while the two penalty methods diverge or overshoot above theirs.
    """
    return (1000 if contact == "mortar" else 10) * contact_modulus / half_width


def expected_memory(nodes: float, tooth_pairs: int) -> float:
    """Bytes that CalculiX needs, a little above what was measured from 15,000 to 82,000 nodes."""
    return 1e8 + 4.4e4 * nodes * (nodes / (tooth_pairs + 1) / 1e4) ** 0.35
