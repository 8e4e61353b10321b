"""One position as a finite element contact model."""

from dataclasses import dataclass, replace

from ...mesh import PairMesh
from ...surfaces import Gear, Half, Pair
from .._running import Running
from .._solution import FlankLoad


@dataclass(frozen=True)
class ContactModel:
    """All that a deck is written from. The deck numbers the pinion's nodes and cells from 1, then
    the gear's, then the hubs' and the shafts' gauges."""

    pair: Pair
    mesh: PairMesh
    torque: float  # on the gear, in N mm
    penalty: float  # N/mm³
    friction: float = 0.0
    contact: str = "mortar"
    running: Running | None = None
    run_up: float = 0.0  # the pinion angle through which a running pair turns into its position
    guess: tuple[FlankLoad, ...] = ()  # where contact is sought first

    def of_half(self, half: Half) -> "ContactModel":
        """The whole model as one half sees it, for reading that half's flanks and fillets."""
        return replace(self, pair=half.pair, mesh=self.mesh.of_half(half))

    @property
    def loaded(self) -> Gear:
        """The member that the torque turns. The other one is held."""
        return self.pair.member(self.running.given if self.running else "gear")

    @property
    def sense(self) -> int:
        """The sign about z of the turn by which the loaded member presses on its mate."""
        return self.pair.side if self.loaded.is_pinion else self.pair.closing_sense

    def torque_on(self, member: Gear) -> float:
        """The torque about z in N mm that presses a member on its mate, without friction."""
        sense = self.pair.side if member.is_pinion else self.pair.closing_sense
        return sense * self.torque * (member.teeth / self.pair.gear.teeth)

    @property
    def start(self) -> float:
        """The held member's turn about z at the start of a running pair's run-up."""
        pair, angle = self.pair, -self.run_up * (self.running.sense if self.running else 0)
        return (
            -pair.closing_sense * angle / pair.ratio if self.loaded.is_pinion else pair.side * angle
        )

    @property
    def node_offsets(self) -> tuple[int, int, int]:
        """The number of nodes before the pinion's, before the gear's and before the hubs'."""
        pinion, gear = (len(body.points) for body in self.mesh.bodies)
        return 0, pinion, pinion + gear


def default_penalty(contact: str, contact_modulus: float, half_width: float) -> float:
    """The contact penalty in N/mm³: a multiple of E* / b, so that it suits every size and load.

    The factors come from the study in docs/evidence.md: mortar contact stays accurate however
    stiff it is, while the two penalty methods diverge or overshoot above theirs.
    """
    return (1000 if contact == "mortar" else 10) * contact_modulus / half_width
