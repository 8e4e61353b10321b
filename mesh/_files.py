"""Mesh files for other programs."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..surfaces import Array, Indices


def write_vtu(path: Path, points: Array, cells: Indices, data: Mapping[str, np.ndarray]) -> None:
    """Hexahedra or quadrilaterals with nodal data, for ParaView."""
    import meshio

    kind = {8: "hexahedron", 4: "quad"}[cells.shape[1]]
    compression = (
        "zlib" if len(points) > 20_000 else None
    )  # on small files it costs more than the solve
    nodal = {
        name: values.astype(np.float32) if values.dtype == float else values
        for name, values in data.items()
    }
    meshio.Mesh(points, [(kind, cells.astype(np.int32))], point_data=nodal).write(
        path, "vtu", compression=compression
    )
