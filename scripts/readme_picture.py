"""Remake docs/picture.png from the figures of a real report: python scripts/readme_picture.py"""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import Page, sync_playwright

from gearfea.pipeline import load_case, run

HEIGHT = 400


def figure(page: Page, caption: str) -> Image.Image:
    """As Chromium shows it, with an even margin."""
    shot = Image.open(io.BytesIO(page.get_by_role("img", name=caption).screenshot())).convert("RGB")
    return ImageOps.expand(shot.crop(ImageOps.invert(shot).getbbox()), shot.height // 30, "white")


def main() -> None:
    programs = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        run(load_case("misaligned-crowned", {"analysis.positions": 48}), folder)
        browser = driver.chromium.launch(executable_path=next(filter(None, programs), None))
        page = browser.new_page(device_scale_factor=2)
        page.goto((Path(folder) / "report.html").as_uri())
        captions = "The pinion at", "Contact pattern", "The pinion's loaded fillet:"
        parts = [figure(page, caption) for caption in captions]
    parts = [part.resize((part.width * HEIGHT // part.height, HEIGHT)) for part in parts]
    picture, left = Image.new("RGB", (sum(part.width for part in parts), HEIGHT)), 0
    for part in parts:
        picture.paste(part, (left, 0))
        left += part.width
    picture.save(Path(__file__).parents[1] / "docs" / "picture.png", optimize=True)


if __name__ == "__main__":
    main()
