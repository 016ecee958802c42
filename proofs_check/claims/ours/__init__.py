"""Claims about this implementation. The paper makes none of them, and the lessons leave them out."""

from . import estimates as estimates
from . import extras as extras
from . import rounding as rounding
from . import spellings as spellings
from .bounds import OUR_BOUNDS
from .decisions import OUR_DECISIONS
from .model import OUR_MODEL
from .options import OUR_OPTIONS
from .queries import OUR_QUERIES

OURS = {claim.id: claim for claim in (OUR_MODEL, OUR_DECISIONS, OUR_OPTIONS, OUR_BOUNDS, OUR_QUERIES)}
