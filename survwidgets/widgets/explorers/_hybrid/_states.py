"""S, x and z through the interventions."""

from ... import kit
from ...kit import theme
from ._timeline import Course, TimelineView


class StatesView(TimelineView):
    name = "states"
    question = "What does each kind of intervention change?"

    def build_panels(self, time: kit.Axis) -> list[kit.Plot]:
        top = kit.Plot(time, kit.Axis("survival S", ticks=3), 125, x_labels=False)
        self.counts = kit.Plot(time, kit.Axis("items", ticks=5), 175, x_labels=False)
        self.survival = top.line(theme.TRUTH, "survival S")
        self.population = self.counts.line(theme.COMPARISON, "population x")
        self.survivors = self.counts.line(theme.MODEL, "survivors z = x·S")
        return [top, self.counts]

    def draw_panels(self, numbers: Course) -> None:
        system, times = numbers.system, numbers.times
        self.counts.y.fit(0, 110, population := system.population(times))
        self.survival.set(times, system.survival(times))
        self.population.set(times, population)
        self.survivors.set(times, system.survivors(times))

    def working(self, numbers: Course) -> kit.Working:
        if not numbers.listed:
            return kit.Working(lines=["With no intervention, S = exp(−λt) and x stays at 100."])
        (time, alpha, beta, gamma), n = numbers.listed[numbers.chosen], kit.number
        states = [
            [n(state(time)) for state in (system.survival, system.population, system.survivors)]
            for system in (numbers.before_chosen(), numbers.after_chosen())
        ]
        (s, x, _), (new_s, new_x, new_z) = states
        rows = [list(row) for row in zip("Sxz", *states, strict=True)]
        lines = (
            f"S: (1 − {beta:g}) × {s} = {new_s}",
            f"x: (1 − {alpha:g}) × {x} {kit.signed(gamma)} = {new_x}",
            f"z: {new_x} × {new_s} = {new_z}",
        )
        return kit.Working((f"at τ = {time:g}", "before", "after"), rows, None, lines)

    def describe(self, numbers: Course) -> str:
        system, end, n = numbers.system, numbers.times[-1], kit.number
        notes = [note for note in system.notes if "population" in note]
        return " ".join(
            [
                f"At t = {end:g}, after {kit.count(len(numbers.listed), 'intervention')}: the "
                f"survival is S = {n(system.survival(end))}, the population is x = "
                f"{n(system.population(end))}, and the survivors are z = "
                f"{n(system.survivors(end))}.",
                *notes,
            ]
        )
