"""The report: one HTML file that needs nothing else."""

from ._design import DesignViews, design_page
from ._page import report_page
from ._plots import contact_pattern
from ._study import study_page
from .drawing._chart import Plot

__all__ = ["DesignViews", "Plot", "contact_pattern", "design_page", "report_page", "study_page"]
