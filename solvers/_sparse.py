"""The sparse factorisation that all solvers use."""

from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu


def factored(matrix: sparse.sparray) -> SuperLU:
    """The LU factors of a stiffness. It is Hermitian and positive, so it needs no pivoting."""
    options = {"SymmetricMode": True}
    # Narrow panels suit the small fronts of a plane mesh.
    return splu(
        matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, panel_size=4, options=options
    )
