"""The report: one HTML file that needs nothing else."""

from ._page import write_report
from ._picture import PICTURE_REMEDY, can_render

__all__ = ["PICTURE_REMEDY", "can_render", "write_report"]
