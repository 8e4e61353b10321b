"""The report, in a real Chromium that has no network."""

import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from gearfea.pipeline import Case, load_case, planet, root, run
from gearfea.pipeline._case._keys import dotted_keys
from gears import case

KSI = 6.894757


@pytest.fixture(scope="module")
def opened():
    program = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    assert program, "The report's tests need Chromium on PATH."
    faults = []

    def open_report(folder, **options):
        page = browser.new_page(offline=True, **options)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda each: each.is_navigation_request() or faults.append(each.url))
        page.goto((folder / "report.html").as_uri())
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 500)")
        assert not re.search(r"\b(nan|None\b(?!\.)|undefined)", page.inner_text("body"))
        assert faults == []
        return page

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program)
        yield open_report
        browser.close()
    assert faults == []


@pytest.fixture(scope="module")
def cycle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Stufe 1, größer #2")
    return folder, run(case("misaligned-crowned", analysis__positions=12), folder)


def figure(text):
    return float(text.split()[0].rstrip("°"))


def test_it_opens_with_the_verdict_and_has_every_part(opened, cycle):
    folder, result = cycle
    page = opened(folder)
    found = result["solutions"]["influence"]["cycle"]
    assert page.inner_text("h1 + p").startswith("All 6 checks")
    assert page.locator("#governing").bounding_box()["y"] < 300
    governing = [
        found["max_pressure"],
        *(found[each]["root_tension"] for each in ("pinion", "gear")),
    ]
    governing += [
        found["transmission_error_peak_to_peak"],
        result["agma"]["pinion"]["allowable_contact_stress"] / governing[0],
    ]
    assert list(map(figure, page.locator("#governing b").all_inner_texts())) == pytest.approx(
        governing, rel=5e-3
    )
    assert page.locator("h2").all_inner_texts()[:3] == ["Safety factors", "Checks", "Warnings"]
    captions = " ".join(page.locator("figcaption").all_inner_texts())
    for part in (
        "Contact pattern",
        "along the path",
        "harmonics",
        "share of the load",
        "loaded fillet:",
        "each method",
        "von Mises",
    ):
        assert part in captions
    given = {
        key for key in dotted_keys(Case) if not isinstance(at(result["case"], key), dict | None)
    }
    assert given | set(result["versions"]) <= set(
        page.locator(".columns span:first-child").all_inner_texts()
    )


def at(table, key):
    for name in key.split("."):
        table = table.get(name) if isinstance(table, dict) else None
    return table


def test_the_slider_shows_each_position_where_the_result_has_it(opened, cycle):
    folder, result = cycle
    page, rows = opened(folder), result["solutions"]["influence"]["positions"]
    assert int(page.input_value("#position")) == np.argmax([row["max_pressure"] for row in rows])
    low, high = (result["geometry"]["pinion"][key] for key in ("form_diameter", "tip_diameter"))
    page.focus("#position")
    page.keyboard.press("Home")
    for row in rows:
        angle, pressure = map(figure, page.locator("#readout b").all_inner_texts()[:2])
        assert (angle, pressure) == pytest.approx(
            (row["pinion_angle"], row["max_pressure"]), rel=1e-3
        )
        # The pixel at the result's peak has that pressure's colour.
        place = row["max_pressure_at"]
        level = page.evaluate(
            """([across, up]) => {
              const canvas = document.getElementById("flank"), zoom = canvas.width / WIDTH;
              const [x, y] = [box.left + across * box.width, box.top + (1 - up) * box.height];
              const pixel = canvas.getContext("2d").getImageData(x * zoom, y * zoom, 1, 1).data;
              const apart = data.colours.map((rgb) => Math.hypot(...rgb.map((c, i) => c - pixel[i])));
              return apart.indexOf(Math.min(...apart)) / 255 * data.pressure;
            }""",
            [place["z"] / 30 + 0.5, (place["pinion_diameter"] - low) / (high - low)],
        )
        assert level == pytest.approx(pressure, rel=0.02)
        page.keyboard.press("ArrowRight")


def test_it_fits_a_phone_and_a_sheet_of_paper(opened, cycle):
    fits = "document.documentElement.scrollWidth <= innerWidth"
    assert opened(cycle[0], viewport={"width": 390, "height": 800}).evaluate(fits)
    page = opened(cycle[0], viewport={"width": 680, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    assert page.evaluate(fits)
    assert not page.is_visible("#position")
    assert page.is_visible("#flank")
    assert 5 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 10


def test_inches_and_a_stress_above_its_allowable(opened, tmp_path):
    keys = {"report.units": "inch", "gear.material.allowable_bending_stress": "10 ksi"}
    keys |= {"pair.center_distance": None, "analysis.positions": [0.0], "gear.face_width": "0.5 in"}
    result = run(load_case("fzg-c", keys), tmp_path)
    page, (row,) = opened(tmp_path), result["solutions"]["influence"]["positions"]
    assert page.inner_text(".verdict.care").startswith("A stress is above its allowable")
    assert "at 1 position only" in page.inner_text("#governing")
    for place in "#governing b >> nth=0", "#readout b >> nth=1", "td.figure >> nth=0":
        assert figure(page.inner_text(place)) == pytest.approx(row["max_pressure"] / KSI, rel=1e-3)
    assert "gear.face_width\n0.5 in" in page.inner_text("body")
    assert not re.search(
        r"MPa|\bmm\b|N·m|µm", " ".join(page.locator("table, .cards, .columns").all_inner_texts())
    )
    assert result["case"]["gear"]["face_width"] == 12.7


@pytest.mark.parametrize(
    ("job", "name", "words"),
    [(root, "ring", "Boundary elements"), (planet, "thin-rim-planet", "contact_arcs.1.from")],
)
def test_the_other_reports(opened, tmp_path, job, name, words):
    job(case(name, analysis__positions=2), tmp_path)
    assert words in opened(tmp_path).inner_text("body")


def test_harmonics_are_the_fourier_series_of_the_error(cycle):
    solution, pitch = cycle[1]["solutions"]["influence"], 360 / 21
    phase, error = np.transpose(
        [
            (2 * np.pi * row["pinion_angle"] / pitch, row["transmission_error"])
            for row in solution["positions"]
        ]
    )
    series = [2 * abs(np.mean(error * np.exp(1j * order * phase))) for order in (1, 2, 3)]
    assert solution["cycle"]["transmission_error_harmonics"] == pytest.approx(series, rel=1e-4)

    def harmonics(shares):
        listed = case("misaligned-crowned", analysis__positions=[pitch * each for each in shares])
        return run(listed)["solutions"]["influence"]["cycle"]["transmission_error_harmonics"]

    assert harmonics(np.linspace(1, 0, 13)) == pytest.approx(series, rel=1e-2)
    assert harmonics([0, 0.1, 0.3, 0.5, 0.7, 0.9]) is None


def test_a_root_report_has_no_empty_column_or_section(opened, tmp_path):
    root(case("kawalec-ring", root={"member": "gear", "local": False, "fineness": 1}), tmp_path)
    page = opened(tmp_path)
    assert page.locator("table").first.locator("th").all_inner_texts() == [
        "Stress in MPa",
        "Gear root",
    ]
    assert page.locator("h2").all_inner_texts()[:2] == ["Checks", "Warnings"]
