import enum
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, TypeAlias, final, type_check_only

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Integers: TypeAlias = NDArray[np.int64]
_Lists: TypeAlias = Sequence[Sequence[int]]
_Watch: TypeAlias = Callable[[float], None] | None

@type_check_only
class _Pybind11Type(type): ...

class VectorWidth(enum.Enum):
    __pybind11_native_enum__: ClassVar[object]
    scalar = 0
    avx2 = 1
    avx512 = 2
    neon = 3

class CostKind(enum.Enum):
    __pybind11_native_enum__: ClassVar[object]
    buffer_gain = 0
    penalty = 1
    zero = 3

class Objective(enum.Enum):
    __pybind11_native_enum__: ClassVar[object]
    max_min = 0
    max_sum = 1
    feasible = 2
    balanced = 3
    expected_delay = 4
    least_cost = 5
    least_driving = 6
    least_late = 7

def is_supported(width: VectorWidth) -> bool: ...
def floor_millis(seconds: _Floats) -> _Integers: ...
def ceil_millis(seconds: _Floats) -> _Integers: ...
def drive_table(seconds: _Floats, width: VectorWidth) -> tuple[NDArray[np.int32], int, bool]: ...
def describe_plan(day: DayBuilder, sources: _Integers) -> dict[str, Any]: ...

@final
class DayBuilder(metaclass=_Pybind11Type):
    def __init__(self, drives: NDArray[np.int32], longest: int, horizon_start: int) -> None: ...
    def set_jobs(
        self,
        start: _Integers,
        end: _Integers,
        weight: _Floats,
        origin: _Integers,
        destination: _Integers,
    ) -> None: ...
    def set_ranks(self, rank: _Integers) -> None: ...
    def set_spotters(self, available: _Integers, place: _Integers) -> None: ...
    def set_links(self, forbidden: _Integers, settled: _Integers) -> None: ...
    def set_fleet(self, interchangeable: int, may_leave_out: bool, pins: _Integers) -> None: ...
    def set_job_rules(self, earliest: _Integers, waits: _Integers, together: _Integers) -> None: ...
    def set_shifts(self, until: _Integers, breaks: _Integers) -> None: ...
    def set_skills(self, needs: _Lists, skills: _Lists) -> None: ...

@final
class Network(metaclass=_Pybind11Type):
    def __init__(
        self, day: DayBuilder, interchangeable: int, may_leave_out: bool, watch: _Watch
    ) -> None: ...

@final
class LinkCost(metaclass=_Pybind11Type):
    def __init__(self, kind: CostKind, scale: float = 1.0) -> None: ...
    def with_offers(self, before: _Integers, costs: _Floats) -> LinkCost: ...

def expected_delay_cost(
    network: Network, delays: _Floats, width: VectorWidth, watch: _Watch
) -> LinkCost: ...
def tabulated_cost(
    network: Network, costs_of: Callable[[int, _Integers, _Floats], _Floats]
) -> LinkCost: ...

@final
class Matcher(metaclass=_Pybind11Type):
    def __init__(self, network: Network, width: VectorWidth) -> None: ...
    def match(self, floor: float, watch: _Watch) -> int: ...
    def highest_open_floor(self, watch: _Watch) -> float: ...
    def worst_link(self) -> float: ...
    def shortage(self) -> tuple[_Integers, _Integers]: ...
    def sources(self) -> _Integers: ...
    def work(self) -> tuple[int, int, int]: ...

@final
class Assignment(metaclass=_Pybind11Type):
    def __init__(self, network: Network, cost: LinkCost, width: VectorWidth) -> None: ...
    def solve(self, floor: float, watch: _Watch) -> None: ...
    def fails_fast(self) -> bool: ...
    def prices(self) -> tuple[_Floats, float]: ...
    def sources(self) -> _Integers: ...
    def work(self) -> tuple[int, int, int]: ...

def schedule(
    day: DayBuilder, routes: _Lists, starts: _Integers | None, breaks: _Lists
) -> tuple[
    _Integers, list[list[int]], _Floats, _Floats, float, float, list[tuple[Any, int, int, int, int]]
]: ...
def replay(
    day: DayBuilder, routes: _Lists, breaks: _Lists, delays: _Floats, width: VectorWidth
) -> _Floats: ...
def soonest_starts(day: DayBuilder) -> _Integers: ...

@final
class SearchOptions(metaclass=_Pybind11Type):
    def __init__(
        self,
        objective: Objective,
        effort: float,
        seed: int,
        width: VectorWidth,
        floor: float,
        highest_floor: float,
        scale: float,
    ) -> None: ...
    def set_old_plan(
        self,
        routes: Sequence[int],
        change_cost: float,
        sources: Sequence[int],
        stability: float,
        focus: Sequence[int],
    ) -> None: ...

@final
class RouteSearch(metaclass=_Pybind11Type):
    def __init__(
        self,
        day: DayBuilder,
        options: SearchOptions,
        delays: _Floats | None,
        link_costs: _Floats | None,
        routes: _Lists,
        breaks: _Lists,
    ) -> None: ...
    def run(self, watch: _Watch) -> None: ...
    def best(self) -> tuple[list[list[int]], list[list[int]], int]: ...

def solve_in_one_call(
    day: DayBuilder, objective: Objective, floor: float, delays: _Floats | None
) -> dict[str, Any]: ...
