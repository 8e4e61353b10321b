"""The public API, which `import gearfea` gives too. Every other name is internal."""

# Each name is imported on first use. Python runs this file before the command's entry point, which
# must be reached at once to end quietly on Ctrl-C; even importing `typing` would delay that.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from ..solvers import SolverError
    from ..surfaces import InputError
    from ._case._load import bundled_cases as cases
    from ._case._load import load_case
    from ._case._schema import Case
    from ._cli._doctor import doctor
    from ._jobs._export import export
    from ._jobs._planet import planet
    from ._jobs._post import post
    from ._jobs._rate import rate
    from ._jobs._root import root
    from ._jobs._run import run
    from ._optimize import optimize
    from ._rexs import import_rexs
    from ._study import status, study
else:
    _HOMES = {
        "Case": "._case._schema:Case",
        "InputError": "..surfaces:InputError",
        "SolverError": "..solvers:SolverError",
        "cases": "._case._load:bundled_cases",
        "doctor": "._cli._doctor:doctor",
        "export": "._jobs._export:export",
        "import_rexs": "._rexs:import_rexs",
        "load_case": "._case._load:load_case",
        "optimize": "._optimize:optimize",
        "planet": "._jobs._planet:planet",
        "post": "._jobs._post:post",
        "rate": "._jobs._rate:rate",
        "root": "._jobs._root:root",
        "run": "._jobs._run:run",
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
    "optimize",
    "planet",
    "post",
    "rate",
    "root",
    "run",
    "status",
    "study",
]
