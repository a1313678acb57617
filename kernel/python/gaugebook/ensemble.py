"""Plots of many runs on one chart."""

from ._generated.ensemble import *  # noqa: F403
