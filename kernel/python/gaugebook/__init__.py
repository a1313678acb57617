"""Quality control of water time series: fix data with the mouse, as reproducibly as with code.

>>> import gaugebook as gb
>>> temp = gb.read_series("main-street.csv", column="temp", time_zone="-07:00")
>>> temp.select.above(30).interpolate(note="Spikes")
>>> gb.edit(temp)
>>> temp.to_pandas()

The engine is written in TypeScript. It runs in a Node process, which starts with the first call and ends with Python.
"""

from . import dosing as dosing
from . import ensemble as ensemble
from . import quality as quality
from . import sources as sources
from . import water as water
from ._errors import EngineStopped as EngineStopped
from ._errors import GaugebookError as GaugebookError
from ._errors import GaugebookWarning as GaugebookWarning
from ._errors import ReplayError as ReplayError
from ._generated import VERSION
from ._generated.api import Record as ObservationRecord  # noqa: F401
from ._generated.api import Select as Select
from ._generated.api import SelectedPoints as SelectedPoints
from ._generated.main import *  # noqa: F403
from ._generated.quality import *  # noqa: F403
from ._generated.sources import *  # noqa: F403

__version__ = VERSION
