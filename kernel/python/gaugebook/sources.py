"""Clients of data services. All of them are in `gaugebook` too."""

from ._generated.sources import *  # noqa: F403
