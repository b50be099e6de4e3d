"""What the words in the name of a column say of its part."""

import re
import unicodedata
from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property

from .names import words_in
from .units import PLURAL_UNITS, SINGULAR_UNITS, unit_named


def _plain(word: str) -> str:
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


UNITS, SINGULARS = frozenset(map(_plain, PLURAL_UNITS)), frozenset(SINGULAR_UNITS)
TIME = _words("time times futime survtime lifetime aval tte ttf zeit temps tiempo tempo tijd")
# Some other length of time may go by these names.
LENGTH = _words("duration t life dauer lebensdauer duree duracion durata tenure mileage")
END = _words("end ended stop exit ende fin tstop until out")
LAST = _words("last followup fu contact seen letzter letzte dernier derniere ultimo ultima")
ENTRY = _words("entry enter entered tstart truncation eintritt entree entrada")
START = ENTRY | _words(
    "start started begin beginn anfang debut inicio from installed install installation signed "
    "signup joined hired enrolled enrolment enrollment randomised randomized randomisation "
    "randomization diagnosis admission surgery"
)
DATE = _words("date dt datum fecha")
BIRTH = _words("birth born dob geburt naissance nacimiento")
AGE = _words("age alter edad")
STATUS = _words("status stat event fustat ereignis statut evenement estado evento stato")
CENSORING = _words(
    "censored cens censor cnsr censoring censorings zensiert censure censures censurado censurados"
)
# Textbooks' letters for a status, which could as well be anything else.
LETTERS = _words("delta d e observed")
OUTCOME = _words("outcome state etat result condition zustand")
CAUSE = _words("cause mode reason ursache causa grund")
LOST = _words(
    "lost loss losses withdrawn withdrawals withdrew suspended suspensions removed dropouts "
    "survivors verloren perdus perdidos"
)
FAILURES = _words(
    "deaths failures events todesfalle ausfalle ereignisse evenements muertes eventos fallos"
)
AT_RISK = _words("risk atrisk entering inspected risiko risque riesgo")
COUNT = _words("count counts freq frequency anzahl haufigkeit effectif frecuencia")
NUMBER = _words(
    "n num number no nb nr nombre numero quantity qty menge stuck cantidad w wt wgt weights "
    "many replicates multiplicity"
)
ITEMS = _words("items units case cases patients subjects people persons obs observations rows how")
IDENTIFIER = _words(
    "id no nr item unit patient subject row rownames serial obs index unnamed pid usubjid seqno"
)
# The likeliest come first.
GROUPS = (
    *("group", "grp", "arm", "treatment", "trt", "trtp", "trta", "treat", "rx", "gruppe", "groupe"),
    *("grupo", "behandlung", "traitement", "cohort", "strata", "type", "sex", "gender", "supplier"),
    *("batch", "drug"),
)
COVARIATE = (
    AGE
    | BIRTH
    | {*GROUPS}
    | _words("male female treated dose smoker smoking marital weight score stage grade size temp")
)
_TRAITS = COVARIATE - {*GROUPS, "male", "female", "treated", "dose"}
# A column of these tells which endpoint each row is about.
PARAMETER = _words("paramcd param etype endpoint")
FILLER = _words(
    "of to in at on the is has was survival surv running operating service total overall observed "
    "observation indicator ind flag code bis zum de du hasta uberlebens survie supervivencia"
)
ACRONYMS = _words("os pfs dfs rfs efs dss dfi pfi ttp ttr")
_ENDPOINTS = {
    "death": "os death dead died deceased vital mortality alive tod tot verstorben gestorben deces "
    "decede mort muerte muerto fallecido",
    "failure": "failure failed fail ausfall ausgefallen panne fallo",
    "relapse": "relapse relapsed recurrence recur recurred rezidiv rechute ttr",
    "progression": "progression progressed ttp",
    "churn": "churn churned cancelled canceled cancellation cancel",
    **{acronym: acronym for acronym in ("pfs", "dfs", "rfs", "efs", "dss", "dfi", "pfi")},
}
_ENDPOINT_OF = {word: name for name, words in _ENDPOINTS.items() for word in words.split()}
ENDPOINT = frozenset(_ENDPOINT_OF)
_TIMED = TIME | LENGTH | UNITS | SINGULARS
_NO_STEM = _TIMED | END | START | DATE | STATUS | CENSORING | LETTERS | FILLER
_KNOWN = _NO_STEM | ENDPOINT | LAST | OUTCOME | COVARIATE | IDENTIFIER | FAILURES | LOST | AT_RISK
_COUNTED = AT_RISK | ITEMS | FAILURES | CENSORING | LOST | ENDPOINT
_AFFIXES = "time|zeit|dauer|status|stat|event|censor|cens|date|datum|days|months|years"
_GLUED = re.compile(rf"(.+?)({_AFFIXES}|dt|fol)|({_AFFIXES}|age(?=e))(.+)")
_BRACKET = re.compile(r"[(\[](?:in )?([^)\]]*)[)\]]?")

# How plainly a name gives a column its part.
AGAINST, SILENT, HINTED, LIKELY, PLAIN = range(-1, 4)


@dataclass(frozen=True)
class Name:
    """The words of a column's name, without case or accents, and with "rfstime" parted."""

    words: tuple[str, ...]

    @classmethod
    def of(cls, name: str) -> "Name":
        text = " ".join(words_in(_BRACKET.sub(_bracket_in_words, name[:200])))
        text = re.sub(r"follow up", "followup", _plain(text))
        return cls(
            tuple(part for word in re.findall(r"\d+|[^\d ]+", text) for part in _parts(word))
        )

    def has(self, words: Set[str]) -> bool:
        return not words.isdisjoint(self.words)

    def only(self, words: Set[str]) -> bool:
        return all(word in words or word in FILLER for word in self.words)

    @cached_property
    def stem(self) -> str:
        """What a time or a status is of: "death" for both OS_MONTHS and "vital status"."""
        own = (_ENDPOINT_OF.get(word, word) for word in self.words if word not in _NO_STEM)
        return " ".join(dict.fromkeys(own))

    @property
    def of_endpoint(self) -> bool:
        return self.stem in _ENDPOINTS

    @property
    def of_the_end(self) -> bool:
        """Whether it is about nothing in particular, or about the end of life."""
        return self.stem in ("", "death", "failure")

    @cached_property
    def as_time(self) -> int:
        ending = self.has(END) or self.has(LAST) or self.has(ENDPOINT)
        if (self.has(START) or self.has(COVARIATE)) and not ending:
            is_measured = self.has({"from", "since", "to"}) or not self.has(START | _TRAITS)
            return HINTED if is_measured and self.has(_TIMED) else AGAINST
        if not self.has(_TIMED):
            if self.has(STATUS) or self.has(CENSORING) or self.has(IDENTIFIER):
                return AGAINST
            if self.words in (("os",), ("survival",), ("followup",), ("overall", "survival")):
                return LIKELY
            if self.has(END) and self.only(END | AGE):
                return LIKELY
            return HINTED if ending or self.has({"survival"}) else SILENT
        if (
            self.has(TIME)
            and not self.stem
            and not self.has(END | CENSORING)
            and not self.has(LETTERS - FILLER)
        ):
            return PLAIN
        # "Month" or "year of death" may be a part of a date.
        if self.only(SINGULARS | ENDPOINT - ACRONYMS) and not self.has({"survival"}):
            return HINTED
        is_followup = self.only(_TIMED | LAST)
        return LIKELY if (self.of_the_end or is_followup) and not self.has(DATE) else HINTED

    @cached_property
    def as_status(self) -> int:
        if self.has(_TIMED) or self.has(DATE):
            return AGAINST
        if self.has(STATUS) or self.has(CENSORING):
            if self.has(_TRAITS):
                return AGAINST
            return PLAIN if not self.stem else LIKELY if self.of_the_end else HINTED
        if (self.has(LETTERS) and self.only(LETTERS)) or (self.stem and self.of_the_end):
            return LIKELY
        if self.has(ENDPOINT) or self.has(OUTCOME) or self.has(FAILURES) or self.has(LETTERS):
            return HINTED
        return AGAINST if self.has(COVARIATE) or self.has(IDENTIFIER) else SILENT

    @property
    def as_cause(self) -> int:
        if self.has(CAUSE):
            return PLAIN if self.of_the_end or self.only(CAUSE | ENDPOINT | STATUS) else HINTED
        return HINTED if self.has({"type"}) and self.has(STATUS | ENDPOINT) else self.as_status

    @property
    def as_group(self) -> int:
        """Larger for a likelier column of groups, and 0 for none."""
        found = [len(GROUPS) - GROUPS.index(word) for word in self.words if word in GROUPS]
        return max(found, default=0) + len(GROUPS) * bool(found and len(self.words) == 1)


def is_usual_name(text: str) -> bool:
    name = Name.of(text)
    if text.startswith(("(", "[")):
        return False
    named = max(name.as_time, name.as_status, name.as_cause) >= LIKELY
    parts = START | OUTCOME | COUNT | ENDPOINT | {*GROUPS}
    numbered = name.stem in ("1", "2") and max(name.as_time, name.as_status) == HINTED
    short = len(name.words) == 1 or (len(name.words) == 2 and name.has(UNITS | SINGULARS))
    return (numbered and len(name.words) == 2) or (short and (named or name.has(parts)))


def _bracket_in_words(bracket: re.Match[str]) -> str:
    """A unit as its plural, and nothing for a key such as "(1 = dead)" or "(y/n)"."""
    inside = bracket[1]
    return f" {unit_named(inside) or ('' if re.search(r'[0-9=/]', inside) else inside)} "


def _parts(word: str) -> list[str]:
    if word not in _KNOWN and word[0] == "n" and word[1:] in _COUNTED:
        return ["n", word[1:]]
    if word in _KNOWN or not (glued := _GLUED.fullmatch(word)):
        return [word]
    return ["followup" if part == "fol" else part for part in glued.groups() if part]
