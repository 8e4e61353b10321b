"""A linear elastic material."""

from dataclasses import dataclass

# In kg/m³, by the least Young's modulus in MPa: steel as in ISO 6336-1, bronze, aluminium, and a
# filled plastic. Where a modulus suits several gear materials, this is the heaviest.
_DENSITIES = (150e3, 7830.0), (85e3, 8800.0), (35e3, 2800.0), (0.0, 1400.0)


@dataclass(frozen=True)
class Material:
    youngs_modulus: float = 206000.0
    poisson_ratio: float = 0.3
    density: float | None = None  # kg/m³

    @property
    def mass_density(self) -> float:
        """The given density, or an ordinary one for this modulus."""
        return self.density or next(d for least, d in _DENSITIES if self.youngs_modulus >= least)

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))
