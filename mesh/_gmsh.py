"""A gmsh model that leaves the caller's own gmsh session as it was."""

import platform
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from ..surfaces import InputError


def gmsh_fault() -> str | None:
    """The reason why gmsh cannot be imported, or None if it can."""
    try:
        import gmsh  # noqa: F401
    except (OSError, ImportError) as error:
        return str(error)
    return None


def gmsh_remedy() -> str:
    """The advice to print when `gmsh_fault` gives a reason."""
    if find_spec("gmsh") is not None:  # its library links to OpenGL
        return (
            "Run `sudo apt-get install libgl1 libglu1-mesa libxrender1 libxcursor1 libxft2 "
            "libxinerama1 libgomp1`."
        )
    if (platform.system(), platform.machine()) == ("Linux", "aarch64"):
        return (
            "pip has no gmsh for Linux on aarch64. Run `conda install -c conda-forge python-gmsh` "
            "in a conda environment, or use another machine for this."
        )
    return "Run `pip install gmsh`."


@contextmanager
def gmsh_model(purpose: str, options: Mapping[str, float]) -> Iterator[Any]:
    """Yield the gmsh module with a fresh model and the given options, and restore both afterwards.
    `purpose` opens the message of the InputError that is raised if gmsh cannot load."""
    if fault := gmsh_fault():
        raise InputError(f"{purpose} needs gmsh, which cannot load ({fault}). {gmsh_remedy()}")
    import gmsh

    ours, options = not gmsh.isInitialized(), {"General.Terminal": 0, **options}
    if ours:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    before = {name: gmsh.option.getNumber(name) for name in options}
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("gearfea")
        yield gmsh
    finally:
        gmsh.model.remove()
        for name, value in before.items():
            gmsh.option.setNumber(name, value)
        if ours:
            gmsh.finalize()
