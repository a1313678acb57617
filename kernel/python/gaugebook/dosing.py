"""Grams of salts for a target water."""

from ._generated.dosing import *  # noqa: F403
