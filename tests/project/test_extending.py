"""Each recipe of docs/extending.md works as it stands, on a copy of the source."""

import re
import shutil

import pytest

from manual import code_blocks, play
from tables import ROOT

_, *PARTS = re.split(r"(?m)^## (.*)\n", (ROOT / "docs" / "extending.md").read_text("utf-8"))
RECIPES = dict(zip(PARTS[::2], PARTS[1::2], strict=True))


def patch(path, hunks):
    text = path.read_text("utf-8")
    for hunk in hunks.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old, new = ("".join(each[1:] for each in lines if each[0] != mark) for mark in "+-")
        assert text.count(old) == 1, f"{path.name} has changed under the guide: {old}"
        text = text.replace(old, new)
    path.write_text(text, "utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_one_new_file_and_at_most_two_edits(recipe, tmp_path):
    source, added, edited = tmp_path / "site" / "gearfea", set(), set()
    skipped = shutil.ignore_patterns(".*", "build", "out", "docs", "tests", "*.egg-info")
    shutil.copytree(ROOT, source, ignore=skipped)
    for language, code in code_blocks(recipe):
        first, _, rest = code.partition("\n")
        path = source / first.split()[-1]
        if language == "py":
            assert not path.exists()
            path.parent.mkdir(exist_ok=True)
            path.write_text(rest, "utf-8")
            added.add(path)
        elif language == "diff":
            patch(path, rest)
            edited.add(path)
    assert len(added) == 1
    assert 1 <= len(edited) <= 2
    assert "```text" in recipe
    play(recipe, tmp_path, PYTHONPATH=str(source.parent))
