"""The report, in a real Chromium that has no network."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from drawn import box, figures_of, numbers
from gearfea.pipeline import Case, load_case, planet, root, run, study
from gearfea.pipeline._case._keys import dotted_keys
from gearfea.pipeline._cli._terminal import show
from gearfea.pipeline._jobs._run import run_job
from gearfea.pipeline._report import report_page
from gearfea.pipeline._report._plots import _outline
from gearfea.solvers import silent
from gears import case, pair
from supports import model, webbed

KSI = 6.894757
# The text of drawings that is cut off or runs into other text, and images that do not decode.
FLAWS = """async () => {
  const flaws = [];
  for (const drawing of document.querySelectorAll("figure > svg")) {
    const whole = drawing.getBoundingClientRect(), slack = whole.width / 300;
    const boxes = [...drawing.querySelectorAll("text")].filter((each) => each.textContent)
      .map((each) => [each.textContent, each.getBoundingClientRect()]);
    const overlap = (a, b) => [Math.min(a.right, b.right) - Math.max(a.left, b.left),
                               Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top)];
    boxes.forEach(([text, box], index) => {
      const [width, height] = overlap(box, whole);
      if (width < box.width - slack || height < box.height - slack) flaws.push(`${text} is cut`);
      for (const [other, its] of boxes.slice(0, index))
        if (Math.min(...overlap(box, its)) > 2 * slack) flaws.push(`${text} covers ${other}`);
    });
    for (const each of drawing.querySelectorAll("image"))
      await Object.assign(new Image(), { src: each.getAttribute("href") }).decode();
    if (drawing.ariaLabel !== drawing.parentNode.querySelector("figcaption").textContent)
      flaws.push("a drawing is not named by its caption");
  }
  return flaws;
}"""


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
        assert page.evaluate(FLAWS) == []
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
    assert "checks that apply passed" in page.inner_text("h1 + p:not(.care)")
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
    assert page.locator("h2").all_inner_texts()[:3] == ["Safety factors", "Stresses", "Checks"]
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


def test_shafts_are_drawn_to_scale_with_their_results_in_inches(opened, tmp_path, capsys):
    keys = webbed(2.5, 6.0) | {"gear__bore_diameter": 50.0, "gear__shaft__loads[0]__z": -108}
    made = model("straddled off centre", analysis__mesh="draft", report__units="inch", **keys)
    result = run_job(made, tmp_path, True, silent)
    page, drawings = opened(tmp_path), figures_of(tmp_path)
    cycle, drawn = result.solutions["influence"].cycle, drawings["The gear on its shaft"]
    size = 25.4 * (drawn.x(1) - drawn.x(0))  # of a pixel in mm, by the axis
    blocks = [
        pytest.approx([25.4 * drawn.x(x), size * width, size * y, size * height], abs=0.1)
        for x, y, width, height in map(box, drawn.root.iter("rect"))
    ]
    # From z, length, from radius and height: the web, and the shaft's shoulder.
    assert [1.5, 9, 30, 23.25] in blocks
    assert [18, 12, 0, 29] in blocks
    tags = {each.text: numbers(each.get("transform"))[0] for each in drawn.root.findall("g/text")}
    assert {tag: 25.4 * drawn.x(x) for tag, x in tags.items()} == pytest.approx(
        {"B0": -50, "B1": 120, "T": -110, "L0": -108}, abs=0.1
    )
    line = drawings["Deflection of the pinion's"].lines()[1]
    assert line[1].min() == pytest.approx(cycle.pinion.shaft.y.min() / 0.0254, rel=0.01)

    show(result, False)
    text, printed = page.inner_text("body"), capsys.readouterr().out
    assert "at 4.7244 in: radial 2855074 lbf/in, no thrust" in text
    assert "at -1.9685 in: radial rigid, axial rigid" in text
    assert re.search(r"gear\.shaft\.bearings\[1\]\.z\s+4\.72441 in", text)
    bearing, line = cycle.gear.bearings[1], cycle.gear.shaft
    rows = {
        "Gear bearing B1": [120 / 25.4, *np.append(bearing.force, bearing.radial_force) / 4.44822],
        "Gear": [line.deflection / 0.0254, line.wind_up, line.wind_up_lag / 0.0254],
        "In all": [result.mismatch.across_face / 0.0254, result.mismatch.bow / 0.0254],
    }
    for shown in text, printed.replace("│", "\t"):
        assert result.mismatch.correction.toml.rstrip() in shown
        for name, values in rows.items():
            cells = re.search(rf"{name} *\t(.*)", shown)[1]
            assert numbers(cells) == pytest.approx(values, rel=0.02, abs=1e-9)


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
    assert "Design: a stress is above its allowable" in page.inner_text(".verdict.care")
    assert "at 1 position only" in page.inner_text("#governing")
    in_table = "h2:text-is('Stresses') + div td.figure >> nth=0"
    for place in "#governing b >> nth=0", "#readout b >> nth=1", in_table:
        assert figure(page.inner_text(place)) == pytest.approx(row["max_pressure"] / KSI, rel=1e-3)
    assert "gear.face_width\n0.5 in" in page.inner_text("body")
    assert not re.search(
        r"MPa|\bmm\b|N·m|µm",
        " ".join(page.locator("table, .cards, .columns, figure").all_inner_texts()),
    )
    assert result["case"]["gear"]["face_width"] == 12.7
    plots = figures_of(tmp_path)
    (_, across), *_ = plots["Pressure across"].lines()
    assert across.max() == pytest.approx(row["max_pressure"] / KSI, rel=0.01)
    bars = plots["Contact stress by"].bars()
    assert bars[0] == pytest.approx(row["max_pressure"] / KSI, rel=2e-3)
    for caption in "Contact pattern", "The pinion at":
        assert 0.05 < plots[caption].colour_range() / (row["max_pressure"] / KSI) < 1.01


@pytest.mark.parametrize(
    ("job", "name", "words"),
    [(root, "ring", "Boundary elements"), (planet, "thin-rim-planet", "contact_arcs.1.from")],
)
def test_the_other_reports(opened, tmp_path, job, name, words):
    job(case(name, analysis__positions=2), tmp_path)
    assert words in opened(tmp_path).inner_text("body")


@pytest.mark.slow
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
    assert harmonics([0, 0.1, 0.3, 0.5, 0.7, 0.9]) == pytest.approx(series[:1], rel=0.05)
    assert harmonics([0, 0.1, 0.3, 0.7, 0.9]) is None


@pytest.fixture(scope="module")
def uneven(tmp_path_factory):
    """Run by the command, which also lists the modules that it loads."""
    folder = tmp_path_factory.mktemp("uneven")
    angles = [0.0, 5.5, -8.0, 1.0, -4.5, 7.9, -1.5, 2.5]
    command = [sys.executable, "-X", "importtime", "-m", "gearfea.pipeline", "run", "--json"]
    command += ["misaligned-crowned", "-o", folder, f"--set=analysis.positions={angles}"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return figures_of(folder), json.loads(done.stdout)["solutions"]["influence"], done.stderr


def test_a_run_draws_without_a_plotting_library_or_opengl(uneven):
    plots, _, imported = uneven
    assert "von Mises stress, MPa" in plots["The pinion at"].texts
    assert re.search(r"\| +PIL", imported)
    assert not re.search(r"\| +(vtk|pyvista|matplotlib)", imported)


def test_curves_run_through_unsorted_positions_by_angle(uneven):
    plots, solution, _ = uneven
    rows = sorted((row["pinion_angle"], row["transmission_error"]) for row in solution["positions"])
    *_, line = plots["Transmission error along"].lines()
    assert line == pytest.approx(np.transpose(rows), abs=0.02)
    for caption in "Peak pressure along the path", "A tooth pair's share", "History":
        lines = plots[caption].lines()
        assert max(len(angles) for angles, _ in lines) >= len(rows)
        assert all((np.diff(angles) >= 0).all() for angles, _ in lines)


def test_maps_show_each_peak_where_the_result_has_it(uneven):
    plots, solution, _ = uneven
    row = max(solution["positions"], key=lambda each: each["max_pressure"])
    at = row["max_pressure_at"]
    shown = plots["Contact pattern"].value_at(at["z"], at["pinion_diameter"])
    assert shown == pytest.approx(row["max_pressure"], rel=0.03)
    for member in "pinion", "gear":
        peak = max(
            (each[member] for each in solution["positions"]), key=lambda e: e["root_tension"]
        )
        plot = plots[f"The {member}'s loaded fillet"]
        shown = max(plot.value_at(peak["tension"]["z"], up) for up in np.linspace(0.01, 0.99, 50))
        assert shown == pytest.approx(peak["root_tension"], rel=0.02)


def test_the_3d_picture_makes_do_with_the_fields_that_were_written(tmp_path):
    result = run_job(case(analysis__positions=[0.0, 9.0]), tmp_path, False, silent)
    (solution,) = result.solutions.values()
    lesser = 1 - solution.governing
    files = [name for name in result.files if f"-00{lesser}-" in name]
    for kept, place in (result.files, solution.governing), (files, lesser):
        page, left_out = report_page(tmp_path, pair(), replace(result, files=kept))
        assert (f"The pinion at {9 * place}°" in page, left_out) == (True, [])
    page, (warning,) = report_page(tmp_path, pair(), replace(result, files=[]))
    assert "has no 3D picture" in warning
    assert "has no 3D picture" in page


def test_a_rounded_tip_is_drawn_round():
    """The circle of that radius just under the tip holds points all the way round the edge."""
    points = _outline(pair(pinion__tip_rounding=0.4).pinion)
    turn = np.linspace(0, 0.05, 2000)
    centres = (22 - 0.4) * np.column_stack([np.cos(turn), np.sin(turn)])
    apart = np.linalg.norm(points - centres[:, None], axis=2)
    assert (np.abs(apart - 0.4) < 1e-3).sum(axis=1).max() >= 10


def test_a_study_plots_names_as_text_and_numbers_in_order(opened, tmp_path):
    names = ['</svg><img src=x onerror="alert(1)"> & $a$', "größer"]
    file = tmp_path / "study.toml"
    sweep = f'title = {json.dumps(names)}\n"load.torque" = [300, 100, 200]'
    file.write_text(f'case = "fzg-c"\ncommand = "rate"\n[sweep]\n{sweep}', "utf-8")
    study(file, tmp_path / "out", jobs=1)
    page = opened(tmp_path / "out")
    assert page.locator("img").count() == 0
    assert f"title {names[0][:40]}" in page.locator(".legend span").all_inner_texts()
    assert "größer" in page.locator("figure text").all_text_contents()
    torque, pressure = figures_of(tmp_path / "out")["hertz_pressure against load"].lines()[0]
    assert torque == pytest.approx([100, 200, 300], abs=0.1)
    assert pressure / pressure[0] == pytest.approx(np.sqrt([1, 2, 3]), rel=1e-3)


def test_a_root_report_has_no_empty_column_or_section(opened, tmp_path):
    root(case("kawalec-ring", root={"member": "gear", "local": False, "fineness": 1}), tmp_path)
    page = opened(tmp_path)
    assert page.locator("table").first.locator("th").all_inner_texts() == [
        "Stress in MPa",
        "Gear root",
    ]
    assert page.locator("h2").all_inner_texts()[:3] == ["Stresses", "Checks", "Warnings"]
