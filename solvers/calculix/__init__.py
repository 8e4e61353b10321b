"""Full nonlinear contact in CalculiX: the deck, the process and the results."""

from ._abaqus import abaqus_text
from ._exported import exported_decks, files_of
from ._program import HOW_TO_INSTALL, ccx_version, find_ccx
from ._solver import CalculiX
