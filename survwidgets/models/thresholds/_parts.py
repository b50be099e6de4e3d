"""The parts of any threshold model, their names as parameters, and which of them go together."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from ..._core.arrays import FloatArray
from ..._core.checks import check_positive
from ..processes._gamma_process import GammaProcess
from ..processes._wiener import WienerProcess
from ._laws import BasicThreshold, ThresholdLaw
from ._wear import Wear


class Parts(NamedTuple):
    """Some wear, the fixed level and the law of the other. A plain lifetime has no other."""

    wear: Wear
    level: float
    law: ThresholdLaw | None
    random: str = "S"

    @property
    def frailty(self) -> float | None:
        return self.wear.frailty if isinstance(self.wear, GammaProcess) else None

    @property
    def plain(self) -> bool:
        """Whether this is the model of the thesis: gamma wear, no frailty and a random S."""
        usual = isinstance(self.wear, GammaProcess) and self.frailty is None
        return usual and self.law is not None and self.random == "S"

    @property
    def params(self) -> dict[str, float]:
        clock = {name: value for name, value in vars(self.wear).items() if name != "frailty"}
        levels = {"c" if self.random == "S" else "s": self.level}
        own = {} if self.law is None else vars(self.law)
        return clock | levels | own | ({} if self.frailty is None else {"frailty": self.frailty})


class Effects(NamedTuple):
    """What the covariates add, for each item, to ln α, ln c, ln S and logit q."""

    alpha: FloatArray
    failure: FloatArray
    warning: FloatArray
    odds: FloatArray


def parts_from(law: str | None, params: Mapping[str, float], random: str, process: str) -> Parts:
    _check_choice("process", process, "gamma", "wiener")
    _check_choice("random", random, "S", "C")
    kind: Any = None
    if law is not None:
        kind = ThresholdLaw.named(
            "shifted_uniform" if law == "uniform" and "lower" in params else law
        )
    _check_together(kind, random, process == "wiener", "frailty" in params)
    own = [field.name for field in fields(kind)] if kind else []
    pace, fixed = "alpha" if process == "gamma" else "drift", "c" if random == "S" else "s"
    if set(params) - {"frailty"} != {pace, "beta", fixed, *own}:
        wanted = ", ".join([pace, "beta", fixed, *own])
        raise ValueError(f"The {law or 'lifetime'} model takes {wanted}, not {', '.join(params)}.")
    clock = params[pace], params["beta"]
    wear = (
        GammaProcess(*clock, params.get("frailty")) if process == "gamma" else WienerProcess(*clock)
    )
    return Parts(wear, params[fixed], kind and kind(*(params[name] for name in own)), random)


def check_offered(parts: Parts, crossing: str, covariates: bool = False) -> None:
    """Refuse by name any combination that has no formulas here."""
    _check_choice("random", parts.random, "S", "C")
    check_positive("failure level c" if parts.random == "S" else "warning level s", parts.level)
    _check_choice("crossing", crossing, "restart", "jump")
    wiener, frail = isinstance(parts.wear, WienerProcess), parts.frailty is not None
    _check_together(type(parts.law), parts.random, wiener, frail)
    extras = {
        "frailty": frail,
        "random='C'": parts.random == "C",
        "process='wiener'": wiener,
        "covariates": covariates,
    }
    if crossing == "jump" and (used := [name for name, given in extras.items() if given]):
        raise ValueError(f"crossing='jump' is not offered with {used[0]}. Use crossing='restart'.")


def _check_together(kind: type, random: str, wiener: bool, frail: bool) -> None:
    if wiener and frail:
        raise ValueError("process='wiener' is not offered with frailty. Use gamma wear.")
    if wiener and random == "C":
        raise ValueError("process='wiener' is not offered with random='C'. Use gamma wear.")
    if wiener and kind is not BasicThreshold:
        raise ValueError("process='wiener' is offered only with law='basic'.")
    if random == "C" and kind is BasicThreshold:
        raise ValueError(
            "random='C' is not offered with law='basic'. Choose a continuous law, such as 'gamma'."
        )


def _check_choice(name: str, value: object, first: str, second: str) -> None:
    if value not in (first, second):
        raise ValueError(f"{name} must be {first!r} or {second!r}, not {value!r}.")
