"""What is installed, and how to get the rest."""

import platform
from importlib import metadata
from typing import Any

from ...mesh import gmsh_fault, gmsh_remedy
from ...solvers import calculix
from ...surfaces import InputError
from .._model._terms import with_keys

_PACKAGES = (
    "gearfea",
    "numpy",
    "scipy",
    "pydantic",
    "meshio",
    "scikit-fem",
    "gmsh",
    "pillow",
    "pyvista-frd-reader",
)


def doctor() -> list[dict[str, Any]]:
    """A row for each thing that gearfea uses: `name`, `found`, `detail` and `remedy`."""
    rows: list[tuple[str, bool, str, str | None]] = [
        ("Python", True, platform.python_version(), None)
    ]
    fault = gmsh_fault()
    for name in _PACKAGES:
        try:
            rows.append((name, True, metadata.version(name), None))
        except metadata.PackageNotFoundError:
            if name != "gmsh":
                rows.append((name, False, "not installed", f"Run `pip install {name}`."))
            elif fault:
                rows.append((name, False, "not installed", gmsh_remedy()))
            else:
                rows.append((name, True, "installed without pip", None))
    try:
        program = calculix.find_ccx()
    except InputError as error:
        rows.append(("CalculiX (ccx)", False, "not found", with_keys(str(error))))
    else:
        version = calculix.ccx_version(program)
        remedy = None if version else f"{calculix.HOW_TO_INSTALL}."
        rows.append(
            ("CalculiX (ccx)", bool(version), f"{version or 'does not run'}, {program}", remedy)
        )
    detail = "loads" if fault is None else f"no STEP files or free-form fillets in `root`: {fault}"
    rows.append(("gmsh's library", fault is None, detail, fault and gmsh_remedy()))
    return [dict(zip(("name", "found", "detail", "remedy"), row, strict=True)) for row in rows]
