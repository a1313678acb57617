"""Time zones, between the engine's names and Python's objects."""

import re
import sys
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from ._errors import GaugebookValueError


def zone_named(name: str | None) -> tzinfo:
    """The zone for 'UTC', an offset such as '-07:00', or an IANA name."""
    if name is None or name == "UTC":
        return timezone.utc
    if offset := re.fullmatch(r"([+-])(\d\d):(\d\d)", name):
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3]))
        return timezone(-size if offset[1] == "-" else size)
    try:
        return ZoneInfo(name)
    except KeyError:
        # The engine does not mind a name's case.
        return ZoneInfo(next((key for key in available_timezones() if key.lower() == name.lower()), name))


def zone_for_pandas(name: str) -> tzinfo | str:
    """A named zone goes by name. pandas 2 then uses pytz, as for the user's own times, and the two indexes match."""
    zone = zone_named(name)
    return zone.key if isinstance(zone, ZoneInfo) else zone


def name_of(zone: tzinfo) -> str | None:
    """The engine's name for a zone of zoneinfo, pytz or dateutil, if it has one."""
    named = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if isinstance(named, str):
        return named
    offset = zone.utcoffset(None)
    if offset is None:
        found = re.search(r"zoneinfo[/\\](.+)", getattr(zone, "_filename", ""))
        return found[1] if found else None
    hours, minutes = divmod(abs(int(offset.total_seconds())) // 60, 60)
    return f"{'-' if offset < timedelta(0) else '+'}{hours:02}:{minutes:02}" if offset else "UTC"


def refuse_times_from_r() -> None:
    """reticulate passes a POSIXct as UTC and drops its zone. Read as a local clock, it would be hours out."""
    if "rpytools" in sys.modules:
        raise GaugebookValueError(
            "R's times reach Python without their zone. Pass them as text, or as 1000 * as.numeric(times). "
            "For a record, pass list(datetimes = 1000 * as.numeric(times), data_values = values)."
        )
