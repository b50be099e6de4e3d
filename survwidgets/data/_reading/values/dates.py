"""Dates as people write them.

pandas and dateutil settle 03/04/2020 by themselves, cell by cell. Here each cell gives both of its
readings, so that the whole table can settle the order, or the user can be asked.
"""

import re
from datetime import UTC, date, datetime
from functools import lru_cache
from math import isnan, nan
from typing import NamedTuple

from .cells import Cell

# English, German, French, Spanish, Italian, Dutch and Portuguese.
_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février fevrier febrero febbraio februari fevereiro",
    "march märz maerz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_FILLER = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)\b|\b(?:of|de)\b"
    r"|(?<=\d)(?:st|nd|rd|th|er)\b|[年月日]"
)
_TIME_OF_DAY = re.compile(
    r"[\sT:,]\s*(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?"
    r"\s*(Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:.*)?|(?:19|20)\d{6}(?:T.*)?")
_EPOCH = datetime(1970, 1, 1)
_DAY = 86_400.0


class Moment(NamedTuple):
    """Seconds since 1970 under each order of day and month; NaN where there is no such date."""

    day_first: float
    month_first: float
    has_zone: bool = False
    short_year: bool = False
    # 20-03-15 may also be 15 March 2020.
    year_may_lead: bool = False


_NO_DATE = Moment(nan, nan)


def moment(cell: Cell) -> Moment:
    if isinstance(cell, datetime):
        return _exactly(cell)
    text = cell if isinstance(cell, str) else str(cell).removesuffix(".0")
    if not 6 <= len(text) <= 60:
        return _NO_DATE
    if _ISO.fullmatch(text):
        try:
            return _exactly(datetime.fromisoformat(text))
        except ValueError:
            pass
    clock = _TIME_OF_DAY.search(text)
    if clock is None:
        return _calendar_day(text)
    day, seconds = _calendar_day(text[: clock.start()]), _seconds_into_day(clock)
    has_zone = bool(clock[5] or clock[6])
    return Moment(day.day_first + seconds, day.month_first + seconds, has_zone, *day[3:])


def is_date(cell: Cell) -> bool:
    day_first, month_first, *_ = moment(cell)
    return day_first == day_first or month_first == month_first


def _exactly(when: datetime) -> Moment:
    has_zone = when.tzinfo is not None
    seconds = (when if has_zone else when.replace(tzinfo=UTC)).timestamp()
    return Moment(seconds, seconds, has_zone)


def _seconds_into_day(clock: re.Match[str]) -> float:
    hour, minute, second, half, _, sign, zone_hours, zone_minutes = clock.groups("")
    if int(hour) > (12 if half else 23):
        return nan
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    ahead = (60 * int(zone_hours or 0) + int(zone_minutes or 0)) * (-1 if sign == "-" else 1)
    return 60 * (60 * hours + int(minute) - ahead) + float(second.replace(",", ".") or 0)


@lru_cache(maxsize=1 << 15)
def _calendar_day(text: str) -> Moment:
    words = _FILLER.sub(" ", text.lower()).strip(" ,.")
    if parts := re.fullmatch(r"(\d{1,4})([-/.]|\s)\s*(\d\d?)\2\s*(\d{1,4})", words, re.ASCII):
        first, mark, second, third = parts.groups()
        if len(first) == 4:
            seconds = _midnight(first, second, third)
            return Moment(seconds, seconds)
        short = len(third) == 2
        if short and mark.isspace():
            return _NO_DATE
        year_may_lead = short and mark == "-" and not isnan(_midnight(first, second, third))
        readings = _midnight(third, second, first), _midnight(third, first, second)
        return Moment(*readings, False, short, year_may_lead)
    names, numbers = re.findall(r"[^\W\d]+", words), re.findall(r"[0-9]+", words)
    if len(names) != 1 or names[0] not in _MONTHS or len(numbers) != 2:
        return _NO_DATE
    if re.search(r"[^\w\s,./-]", words):
        return _NO_DATE
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    seconds = _midnight(year, str(_MONTHS[names[0]]), day)
    return Moment(seconds, seconds, False, len(year) == 2)


def _midnight(year: str, month: str, day: str) -> float:
    if len(year) not in (2, 4) or len(day) > 2:
        return nan
    # What was observed lies in the past, so 68 is 1968.
    latest = date.today().year + 1
    full_year = int(year) if len(year) == 4 else latest - (latest - int(year)) % 100
    try:
        return (datetime(full_year, int(month), int(day)) - _EPOCH).days * _DAY
    except ValueError:
        return nan
