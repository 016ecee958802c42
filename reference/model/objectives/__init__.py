"""Objectives as users describe them, one to a module."""

from .coverage import Coverage
from .cut import Cut
from .diversity import Diversity
from .facility_location import FacilityLocation
from .mended import Mended
from .modular import Modular
from .sum import Sum
from .table import Table

__all__ = ["Coverage", "Cut", "Diversity", "FacilityLocation", "Mended", "Modular", "Sum", "Table"]
