"""Pin the results of tests/pinned.py's jobs to this version: python scripts/pin_results.py"""

import json
import sys
from collections import defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from pinned import PINS, differences, digest, jobs, stored

import gearfea


def main() -> None:
    version, pinned = stored() if PINS.exists() else (None, {})
    found = {name: digest(job()) for name, job in jobs().items()}
    moved = [n for n in found if n in pinned and differences(n, found[n], pinned[n])]
    if moved and version == gearfea.__version__:
        sys.exit(f"Results have changed: {', '.join(moved)}. Raise the version, and install again.")
    by_key = defaultdict[str, dict[int, float]](dict)
    for index, own in enumerate(found.values()):
        for key, value in own.items():
            by_key[key][index] = value
    rows = (f'"{key}": {json.dumps(by_key[key], separators=",:")}' for key in sorted(by_key))
    head = f'"version": "{gearfea.__version__}",\n"jobs": {json.dumps(list(found))}'
    PINS.write_text("{" + head + ',\n"keys": {\n' + ",\n".join(rows) + "\n}}\n", "utf-8")


if __name__ == "__main__":
    main()
