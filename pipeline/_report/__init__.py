"""The report: one HTML file that needs nothing else."""

from ._page import report_page
from ._picture import PICTURE_REMEDY, can_render

__all__ = ["PICTURE_REMEDY", "can_render", "report_page"]
