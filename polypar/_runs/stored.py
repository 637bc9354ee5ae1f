"""The classes that a checkpoint may hold. Their names and fields are part of its format."""

from .._engine.fallback import Fallback
from .._engine.known import KnownRows
from .._enumeration.branches import Branches
from .._enumeration.double_description import DoubleDescription
from .._enumeration.edges import YangEdges
from .._enumeration.reduction import Reduction
from .._enumeration.reverse_search import ReverseSearch
from .._enumeration.volume import Volume
from .._projection.esp.search import EspSearch
from .._projection.fourier_motzkin import FourierMotzkin, Stage
from .._projection.ray_shooting import RayShooting
from .._projection.shadow import Projection, Shadow

STORED_CLASSES = (
    KnownRows, ReverseSearch, Reduction, EspSearch, FourierMotzkin, Stage, RayShooting, Projection,
    Shadow, YangEdges, Branches, Volume, DoubleDescription, Fallback,
)  # fmt: skip
