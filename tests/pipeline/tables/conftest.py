import logging

import pytest

from gearfea.pipeline._tables._sheet import Source


@pytest.fixture
def file(tmp_path, caplog):
    """A function that saves a text as a table's source. How it is read shows in `caplog`."""
    caplog.set_level(logging.INFO, "gearfea")

    def saved(text, key="duty", most=10_000, **settings):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        return Source(tmp_path / "a.csv", key, most, **settings)

    return saved
