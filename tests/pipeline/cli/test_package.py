"""What `import gearfea` gives."""

import subprocess
import sys
from importlib import metadata

import pytest

import gearfea
from gearfea import pipeline


def afresh(script, folder):
    subprocess.run([sys.executable, "-c", script], cwd=folder, check=True)


def test_it_gives_every_public_name_and_the_version():
    starred = {}
    exec("from gearfea import *", starred)
    for name in pipeline.__all__:
        assert getattr(gearfea, name) is starred[name] is getattr(pipeline, name)
    assert gearfea.__version__ == metadata.version("gearfea")
    assert {*pipeline.__all__, "__version__"} <= set(dir(gearfea))
    with pytest.raises(AttributeError, match="'gearfea' has no attribute 'solve'"):
        gearfea.solve  # noqa: B018


FOLDERS = "import gearfea.post, gearfea.cases.studies; from gearfea.post import Result\n"
FUNCTIONS = """
from gearfea import cases, pipeline, post
assert (gearfea.post, gearfea.cases) == (post, cases) == (pipeline.post, pipeline.cases)
assert "fzg-c" in gearfea.cases()
"""


@pytest.mark.parametrize("steps", [FOLDERS + FUNCTIONS, FUNCTIONS + FOLDERS + FUNCTIONS], ids=["before", "after"])  # fmt: skip
def test_post_and_cases_are_the_functions_whenever_their_folders_are_imported(steps, tmp_path):
    afresh(f"import gearfea\n{steps}", tmp_path)


def test_it_imports_no_numpy(tmp_path):
    script = (
        "import sys, gearfea; gearfea.__version__, dir(gearfea); assert 'numpy' not in sys.modules"
    )
    afresh(script, tmp_path)
