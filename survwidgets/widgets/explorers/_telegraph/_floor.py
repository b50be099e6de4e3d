"""The baseline's lowest value, which holds the noise down only for as long as it has to."""

from typing import Any, Self

from ... import kit


class _HeldDown(float):
    """A noise size that remembers the larger one it had. Setting any other size forgets that."""

    wanted: float

    def __new__(cls, wanted: float, floor: float | None = None) -> Self:
        size = super().__new__(cls, wanted if floor is None else min(wanted, floor))
        size.wanted = wanted
        return size


class NoiseSize(kit.Slider):
    def validate(self, obj: object, value: Any) -> Any:
        return value if isinstance(value, _HeldDown) else super().validate(obj, value)


class Floor(kit.Slider):
    def changes(self, value: Any, settings: kit.Settings) -> dict[str, Any]:
        name = "speed_down" if settings.unequal else "speed"
        size = getattr(settings, name)
        return {self.name: value, name: _HeldDown(getattr(size, "wanted", size), value)}
