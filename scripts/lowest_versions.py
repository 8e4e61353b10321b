"""Print pip constraints that hold each dependency to the lowest version in pyproject.toml."""

import re
import sys
import tomllib
from pathlib import Path


def lowest(requirement: str) -> str:
    """`name>=1.2; marker` as `name==1.2; marker`."""
    if not (match := re.fullmatch(r"([\w.-]+)>=([\d.]+)(;.*)?", requirement)):
        sys.exit(f"Write the dependency {requirement!r} as NAME>=VERSION, so it can be tested.")
    return "{}=={}{}".format(*match.groups(""))


if __name__ == "__main__":
    project = tomllib.loads(Path(__file__).parents[1].joinpath("pyproject.toml").read_text())
    print("\n".join(map(lowest, project["project"]["dependencies"])))
