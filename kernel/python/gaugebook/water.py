"""Water quality: samples, indices, CONAMA compliance, plots and reports."""

from ._generated.water import *  # noqa: F403
