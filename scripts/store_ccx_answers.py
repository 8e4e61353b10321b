"""Rewrite tests/fixtures/ccx-answers.json: CalculiX's answers for the pairs of tests/specimens.py.

python scripts/store_ccx_answers.py solves what build/validation does not hold, which is
nothing after `make validate`. With --kept-only it solves nothing.
"""

import argparse
import json
import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from ccx_answers import FIGURES, STORED, converged
from specimens import COMPARED
from tables import NotSolved


def rounded(value):
    """Seven digits, so that the last bits of a solve do not change the file."""
    return json.loads(json.dumps(value), parse_float=lambda text: float(f"{float(text):.7g}"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kept-only", action="store_true", help="start no CalculiX solve")
    kept_only = parser.parse_args().kept_only
    pairs = {}
    for name in COMPARED:
        try:
            answer = converged(name, kept_only)
        except NotSolved as error:
            sys.exit(f"{name}: {error} Run without --kept-only.")
        pairs[name] = rounded(answer) | {"inputs": answer["inputs"]}
        print(f"{name}: solved", flush=True)
    stored = {
        "command": "python scripts/store_ccx_answers.py",
        "figures": FIGURES,
        "units": "MPa, and µm for the transmission error",
        "pairs": pairs,
    }
    text = json.dumps(stored, indent=1, ensure_ascii=False)
    # An innermost list or mapping takes one line.
    text = re.sub(r"[\[{][^\[\]{}]*[\]}]", lambda found: " ".join(found[0].split()), text)
    STORED.write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
