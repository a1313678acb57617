"""Quality codes, QARTOD tests, accuracy ratings and suggestions. All of it is in `gaugebook` too."""

from ._generated.quality import *  # noqa: F403
