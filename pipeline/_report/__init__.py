"""The report: one HTML file that needs nothing else."""

from ._page import report_page
from ._study import study_page

__all__ = ["report_page", "study_page"]
