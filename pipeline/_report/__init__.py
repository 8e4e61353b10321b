"""The report: one HTML file that needs nothing else."""

from ._page import report_page
from ._picture import PICTURE_REMEDY, can_render
from ._study import study_page

__all__ = ["PICTURE_REMEDY", "can_render", "report_page", "study_page"]
