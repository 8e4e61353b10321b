"""Loaded contact and root stress of cylindrical gears. `__all__` names the public API."""

import sys

from gearfea.pipeline import __all__ as __all__

# Each name is imported on first use, as in `gearfea.pipeline`, which says why.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from gearfea.pipeline import *  # noqa: F403

    __version__: str
else:

    class _Package(type(sys)):
        def __getattr__(self, name: str) -> object:
            if name == "__version__":
                from importlib import metadata

                return metadata.version("gearfea")
            if name not in __all__:
                raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
            return getattr(sys.modules["gearfea.pipeline"], name)

        def __setattr__(self, name: str, value: object) -> None:
            # Importing the folders `post` and `cases` would hide the functions of those names.
            if not (name in __all__ and isinstance(value, type(sys))):
                super().__setattr__(name, value)

        def __dir__(self) -> list[str]:
            return sorted({*super().__dir__(), *__all__, "__version__"})

    sys.modules[__name__].__class__ = _Package
