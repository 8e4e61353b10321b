"""The manual builds as a site that needs no network, and the gallery's cases give known results."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright

from tables import ROOT

pytestmark = pytest.mark.slow

GALLERY = runpy.run_path(str(ROOT / "scripts" / "site_gallery.py"))
# Each case's headline results, in the gallery's order, and the design checks that it is meant to fail.
EXPECTED = {
    "misaligned-crowned": ([1185.6, 183.7, 190.3, 2.105], set()),
    "fzg-c": ([1398.5, 255.8, 245.9, 1.022], {"edge_contact"}),
    "ring": ([753.3, 187.7, 184.1, 1.001], set()),
    "rack": ([1038.4, 201.7, 196.2, 1.328], set()),
    "double-helical": ([952.1, 174.6, 163.6, 1.352], set()),
    "asymmetric": ([1076.7, 237.9, 224.6, 1.320], set()),
    "overhung-pinion": ([1709.2, 331.1, 281.8, 2.884], set()),
    "chen-tsay": ([1431.7, 91.22, 84.15, 9.403], set()),
    "chen-tsay-involute": ([579.8, 33.22, 30.52, 1.050], {"edge_contact", "edge_root_stress"}),
    "kawalec-ring": ([41.20, 41.28, 54.26], set()),
    "strojny-pinion": ([104.63, 104.67, 30.67], set()),
    "paucker-helical": ([300.3, 300.4, 41.77], set()),
    "thin-rim-planet": ([373.8, -848.4, 611.1], set()),
}
# For each command, a check that compares its result with an independent method.
INDEPENDENT = {"run": "hertz_pressure", "root": "plane_methods_agree", "planet": "planet_solid"}


@pytest.mark.parametrize("name", GALLERY["CASES"])
def test_a_bundled_case_passes_its_checks_and_gives_its_known_results(name):
    values, failing = EXPECTED[name]
    checks = GALLERY["result"](name)["checks"]
    assert {each["name"] for each in checks if each["passed"] is False} == failing
    passed = {each["name"] for each in checks if each["passed"]}
    assert INDEPENDENT[GALLERY["CASES"][name][0]] in passed
    assert list(GALLERY["headlines"](name).values()) == pytest.approx(values, rel=0.005)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


def test_every_equation_becomes_mathml(site):
    total = 0
    for source in ROOT.glob("docs/*.md"):
        prose = re.sub(r"```.*?```|`[^`]*`", "", source.read_text("utf-8"), flags=re.S)
        equations = len(re.findall(r"\$\$[^$]+\$\$|\$[^$]+\$", prose))
        assert (site / f"{source.stem}.html").read_text("utf-8").count("<math ") == equations, (
            source
        )
        total += equations
    assert total > 100


def test_every_index_and_fraction_has_its_two_parts(site):
    """A browser draws any other as a plain row, so that cos² x reads as cos 2x."""
    for page in site.glob("*.html"):
        for math in re.findall(r"<math .*?</math>", page.read_text("utf-8"), re.S):
            parts = ElementTree.fromstring(math).iter()
            assert all(len(e) == 2 for e in parts if e.tag.endswith(("msup", "msub", "mfrac"))), (
                math
            )


def test_no_table_is_left_as_text(site):
    assert [page.name for page in site.glob("*.html") if "| --- |" in page.read_text("utf-8")] == []


def test_the_search_index_has_every_page(site):
    index = json.loads((site / "search" / "search_index.json").read_text("utf-8"))
    places = {each["location"] for each in index["docs"]}
    assert {"index.html", *(f"{page.stem}.html" for page in ROOT.glob("docs/*.md"))} <= places
    assert {f"gallery.html#{name}" for name in EXPECTED} <= places


def test_the_gallery_has_a_chart_of_each_case(site):
    assert (site / "gallery.html").read_text("utf-8").count("<figure><svg") == len(EXPECTED)


def test_no_page_or_style_names_a_file_on_another_host(site):
    remote = r"""(?:\bsrc=|<link\b[^>]*\bhref=|url\(|@import )["']?(?:https?:)?//"""
    files = [*site.rglob("*.html"), *site.rglob("*.css")]
    assert [path.name for path in files if re.search(remote, path.read_text("utf-8"))] == []


def test_search_works_from_the_folder_without_a_network(site):
    programs = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=next(filter(None, programs), None))
        page, asked = browser.new_context(offline=True).new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto((site / "index.html").as_uri())
        page.get_by_role("textbox", name="Search").press_sequentially("micropitting")
        page.locator(".md-search-result__link[href*='lubrication.html']").first.wait_for()
    assert [url for url in asked if not url.startswith(("file:", "data:", "about:"))] == []
