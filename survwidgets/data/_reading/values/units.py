"""Units of time, as people write them."""

import re

from .cells import folded

_DAY = 86_400.0
SECONDS_IN = {
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3600.0,
    "days": _DAY,
    "weeks": 7 * _DAY,
    "months": 365.25 / 12 * _DAY,
    "years": 365.25 * _DAY,
}
# The plural names stand for a unit on their own; "year" or "d" could as well name another column.
_PLURALS = {
    "seconds": "seconds secs sekunden secondes",
    "minutes": "minutes mins minuten",
    "hours": "hours hrs stunden heures horas",
    "days": "days tage jours días dias",
    "weeks": "weeks wks wochen semaines semanas",
    "months": "months monate mois meses",
    "years": "years yrs jahre ans années años",
    "cycles": "cycles zyklen",
    "km": "km kilometres kilometers",
    "miles": "miles",
}
_SHORT = {
    "seconds": "s sec second",
    "minutes": "min minute",
    "hours": "h hr hour std stunde heure",
    "days": "d day tag jour",
    "weeks": "w wk week woche semaine",
    "months": "mo mos mth month monat",
    "years": "y yr year jahr an",
    "cycles": "cycle",
    "miles": "mi mile",
}
_BY_PLURAL = {word: unit for unit, words in _PLURALS.items() for word in words.split()}
_BY_WORD = _BY_PLURAL | {word: unit for unit, words in _SHORT.items() for word in words.split()}
PLURAL_UNITS = frozenset(_BY_PLURAL)
# Without the abbreviations that mean something else in a name, such as "d" and "min".
SINGULAR_UNITS = frozenset(word for word in _BY_WORD.keys() - _BY_PLURAL if word[3:]) | {"day"}


def unit_named(word: str) -> str | None:
    return _BY_WORD.get(word.lower().strip(" .()[]"))


def unit_in_header(name: str) -> str | None:
    """The unit of a column called "days", "time_days", "days_to_death" or "Time (h)"."""
    words = folded(name)
    if bracket := re.search(r"[(\[](?:in )?(\w+)\.?[)\]]$", words):
        return unit_named(bracket[1])
    # "1000 hours" and "thousands of hours" are not hours.
    if re.search(r"\d\d|\b(of|per|k|kilo|thousands?|millions?|hundreds?|log)\b", words):
        return None
    if leading := re.match(r"(\w+) (to|until|since|from|bis|seit) ", words):
        return _BY_PLURAL.get(leading[1]) or _BY_PLURAL.get(words.rpartition(" ")[2])
    return _BY_PLURAL.get(words.replace(".", " ").rpartition(" ")[2])
