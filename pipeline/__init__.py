"""The public API of gearfea. Every other name in the package is internal and may change."""

# Each name is imported on first use. Python runs this file before the command's entry point, which
# must be reached at once to end quietly on Ctrl-C; even importing `typing` would delay that.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from ..solvers import SolverError
    from ..surfaces import InputError
    from ._doctor import doctor
    from ._export import export
    from ._load import bundled_cases as cases
    from ._load import load_case
    from ._planet import planet
    from ._post import post
    from ._rate import rate
    from ._rexs import import_rexs
    from ._root import root
    from ._run import run
    from ._schema import Case
    from ._study import status, study
else:
    _HOMES = {
        "Case": "._schema:Case",
        "InputError": "..surfaces:InputError",
        "SolverError": "..solvers:SolverError",
        "cases": "._load:bundled_cases",
        "doctor": "._doctor:doctor",
        "export": "._export:export",
        "import_rexs": "._rexs:import_rexs",
        "load_case": "._load:load_case",
        "planet": "._planet:planet",
        "post": "._post:post",
        "rate": "._rate:rate",
        "root": "._root:root",
        "run": "._run:run",
        "status": "._study:status",
        "study": "._study:study",
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module, _, attribute = _HOMES[name].partition(":")
        found = globals()[name] = getattr(import_module(module, __name__), attribute)
        return found

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})


__all__ = [
    "Case",
    "InputError",
    "SolverError",
    "cases",
    "doctor",
    "export",
    "import_rexs",
    "load_case",
    "planet",
    "post",
    "rate",
    "root",
    "run",
    "status",
    "study",
]
