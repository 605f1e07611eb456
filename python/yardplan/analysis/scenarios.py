"""The delays under which plans are made and compared."""

from dataclasses import dataclass

from yardplan.files import counted, format_duration
from yardplan.model import Floats, Plan, whole_number
from yardplan.terminal import Day, Simulation, replay, simulate

# A plan judged on the scenarios that it was solved for would look better than it is, so the
# solver draws from seeds that nobody is likely to simulate with.
_SOLVING_SEEDS = 2**64
_DELAYS_IN_MEMORY = 2_000_000


@dataclass(frozen=True, eq=False)
class Scenarios:
    """The user's own `history` of delays if there is one, else `runs` sampled days."""

    history: Floats | None
    runs: int
    seed: int
    late_arrival: tuple[float, float]
    slow_handling: tuple[float, float]

    def simulate(self, day: Day, plan: Plan) -> Simulation:
        """The lateness of a plan. Every plan of a day meets the same delays."""
        return simulate(
            day,
            plan,
            self.history,
            runs=self.runs,
            seed=self.seed,
            late_arrival=self.late_arrival,
            slow_handling=self.slow_handling,
        )

    def mean_lateness(self, day: Day, plan: Plan) -> Floats:
        """Each job's mean seconds of lateness, over as many of the scenarios as fit in memory."""
        delays = self.history
        if delays is None:
            runs = min(self.runs, max(1, _DELAYS_IN_MEMORY // max(1, len(day.problem))))
            delays = day.sample_delays(runs, self.seed, self.late_arrival, self.slow_handling)
        means: Floats = replay(plan, delays).mean(axis=0)
        return means

    def for_solving(self, day: Day) -> Floats:
        """Delays to plan for. Sampled ones are not those of `simulate`."""
        if self.history is not None:
            return self.history
        seed = _SOLVING_SEEDS + whole_number("seed", self.seed)
        return day.sample_delays(self.runs, seed, self.late_arrival, self.slow_handling)

    def description(self, day: Day) -> str:
        """Where the delays come from, in a few lines."""
        if self.history is not None:
            return f"Delays: {counted(len(self.history), 'scenario')} from your file."
        late, slow = (
            f"{100 * chance:g}% of the time, by up to {format_duration(longest)}"
            for chance, longest in (self.late_arrival, self.slow_handling)
        )
        spread = (
            "A job moves with its truck, and a truck holds up the next one at its door."
            if day.trucks
            else "The file names no trucks and doors, so each job is delayed independently."
        )
        return (
            f"Delays: {counted(self.runs, 'sampled scenario')}.\n"
            f"  Arrival is late {late}.\n  Handling is slow {slow}.\n  {spread}"
        )

    def as_object(self, day: Day) -> dict[str, object]:
        """The same, for JSON."""
        if self.history is not None:
            return {"source": "file", "runs": len(self.history)}
        return {
            "source": "trucks" if day.trucks else "independent",
            "runs": self.runs,
            "seed": self.seed,
            "late_arrival": self.late_arrival,
            "slow_handling": self.slow_handling,
        }
