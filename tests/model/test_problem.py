import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import yardplan as yp

GOOD = {
    "start": [0, 10, 20],
    "end": [5, 15, 25],
    "travel": [[0, 1], [2, 0]],
    "weight": [1, 2, 3],
    "origin": [0, 1, 0],
    "destination": [1, 1, 0],
}
ARRAYS = list(GOOD)


def test_arrays_come_back_in_seconds_and_in_the_callers_order():
    problem = yp.Problem(**GOOD, ids=[7, "007", "x"], locations=["door", "slot"])
    for name in ARRAYS:
        assert getattr(problem, name).tolist() == GOOD[name]
    assert (problem.ids, problem.locations) == (("7", "007", "x"), ("door", "slot"))
    assert problem.drive([0, 2], [2, 1]).tolist() == [2, 1]


def test_the_other_forms_of_travel():
    constant = yp.Problem([0, 9], [1, 10], travel=2.5)
    by_job = yp.Problem([0, 9], [1, 10], travel=[[0, np.inf], [3, 0]])
    assert (constant.travel, constant.origin, constant.drive(0, 1)) == (2.5, None, 2.5)
    assert (by_job.travel.tolist(), by_job.origin) == ([[0, np.inf], [3, 0]], None)


@pytest.mark.parametrize("places", [1, 7, 32, 33, 100])
def test_a_table_of_any_size_is_kept_entry_for_entry(kernel, places):
    travel = np.random.default_rng(places).integers(0, 2 * 10**9, (places, places)) / 1000
    assert np.array_equal(yp.Problem([], [], travel, origin=[], destination=[]).travel, travel)


def test_finer_times_are_rounded_to_the_safe_side(kernel):
    problem = yp.Problem([1.0009], [2.0001], travel=0.0001)
    assert (problem.start[0], problem.end[0], problem.travel) == (1.0, 2.001, 0.001)


def test_milliseconds_survive_floating_point_at_any_magnitude():
    rng = np.random.default_rng(0)
    for limit in (10**4, 10**8, 2 * 10**12):
        millis = rng.integers(-limit, limit, 5000)
        for seconds in (millis / 1000, millis * 0.001, (millis - 7) / 1000 + 0.007):
            problem = yp.Problem(seconds, seconds, travel=0, horizon_start=-1e10)
            assert np.array_equal(problem.start, millis / 1000)
            assert np.array_equal(problem.end, millis / 1000)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"start": [0, np.nan, 20]}, "row 1, column start: nan"),
        ({"end": [5, 15, np.inf]}, "row 2, column end: inf"),
        ({"end": [5, 9, 25]}, "row 1, column end: 9.0 is before the job's start"),
        ({"start": [-1, 10, 20]}, "row 0, column start: -1.0 is before the horizon"),
        ({"weight": [1, 0, 3]}, "row 1, column weight: 0.0 must be positive"),
        ({"ids": ["a", "b", "a"]}, "row 2, column id: 'a' is the id of an earlier job"),
        ({"origin": [0, 2, 0]}, "row 1, column origin: 2 is not one of travel's 2 places"),
        ({"destination": [-1, 1, 0]}, "row 0, column destination: -1"),
        ({"origin": [0, 0.5, 0]}, "row 1, column origin: 0.5"),
        ({"origin": np.array([0, 2**63, 0], np.uint64)}, "row 1, column origin: 92233"),
        ({"travel": [[0, -1], [2, 0]]}, "travel, row 0, column 1: -1.0"),
        ({"travel": [[0, 1], [np.nan, 0]]}, "travel, row 1, column 0: nan"),
        ({"travel": [[0, 1, 2]]}, r"square matrix, not shape \(1, 3\)"),
        ({"travel": [[0, 1], [2]]}, "travel must be a rectangular array"),
        ({"origin": None, "destination": None}, r"shape \(2, 2\), but there are 3 jobs"),
        ({"origin": None}, "origin and destination must be given together"),
        ({"end": [5, 15]}, r"end must have the shape \(3,\)"),
        ({"start": [[0, 10, 20]]}, "start must have one dimension"),
        ({"start": [0, "10", 20]}, "start, row 1: '10' is not a number"),
        ({"weight": [1, None, 3]}, "weight, row 1: None is not a number"),
        ({"weight": [1j, 1, 1]}, "weight, row 0: 1j is not a number"),
        ({"weight": [True, True, False]}, "weight, row 0: True is not a number"),
        ({"start": np.zeros(3, "datetime64[s]")}, "start must be in seconds"),
        ({"start": np.ma.masked_equal([0, 10, 20], 10)}, "start has masked values"),
        ({"ids": "abc"}, "ids must be a sequence"),
        ({"locations": ["a", "a"]}, "locations, row 1: 'a'"),
        ({"horizon_start": None}, "horizon_start must be a finite number"),
    ],
)
def test_a_fault_is_named_with_its_row_column_and_value(change, message):
    with pytest.raises(yp.InputError, match=message):
        yp.Problem(**GOOD | change)


def test_all_faults_are_listed_at_once():
    with pytest.raises(ValueError, match="row 0") as error:
        yp.Problem(**GOOD | {"weight": [0, 1, -1], "end": [5, 0, 25], "origin": [9, 0, 0]})
    assert len(pickle.loads(pickle.dumps(error.value)).faults) == 4


def test_a_drive_too_long_to_hold_is_refused_only_where_it_could_be_used():
    assert yp.Problem([0, 10**6], [1, 10**6], travel=3e6).travel == np.inf
    with pytest.raises(yp.InputError, match=r"3000000\.0 is above the limit"):
        yp.Problem([0, 10**7], [1, 10**7], travel=3e6)


def test_sizes_past_the_limits_are_refused_before_anything_is_allocated():
    endless = np.broadcast_to(np.int8(0), 10**12)
    with pytest.raises(yp.InputError, match="above the limit of 200,000"):
        yp.Problem(endless, endless, travel=0)
    with pytest.raises(yp.InputError, match="above the limit of 20,000"):
        yp.Problem(**GOOD | {"travel": np.broadcast_to(np.int8(0), (10**6, 10**6))})


def unaligned(array):
    raw = np.zeros(array.size * 8 + 1, np.uint8)[1:].view(np.float64).reshape(array.shape)
    raw[...] = array
    return raw


@pytest.mark.parametrize(
    "layout",
    [
        *(
            lambda a, t=t: a.astype(t)
            for t in ("i1", "u2", ">i4", "u8", "f2", "f4", ">f8", "g", "O")
        ),
        lambda a: np.asfortranarray(a * 1.0),
        lambda a: np.flip(np.flip(a * 1.0).copy()),
        lambda a: np.repeat(a * 1.0, 2, axis=-1)[..., ::2],
        lambda a: np.ma.array(a),
        lambda a: np.vectorize(Fraction, otypes="O")(a),
        lambda a: np.vectorize(lambda x: Decimal(int(x)), otypes="O")(a),
        unaligned,
    ],
)
def test_any_real_dtype_stride_and_order_is_accepted(layout):
    problem = yp.Problem(**{name: layout(np.array(values)) for name, values in GOOD.items()})
    for name in ARRAYS:
        assert getattr(problem, name).tolist() == GOOD[name]


def test_the_callers_arrays_are_neither_changed_nor_kept():
    given = {name: np.array(values) for name, values in GOOD.items()}
    given |= {name: given[name] * 1.0 for name in ("start", "end", "weight", "travel")}
    problem = yp.Problem(**given)
    before = yp.solve(problem, 2, "max-sum")
    for name, array in given.items():
        assert array.tolist() == GOOD[name]
        array[...] = -(10**9)
    assert yp.solve(problem, 2, "max-sum").buffer_sum == before.buffer_sum


@pytest.mark.parametrize("through", [lambda x: x, lambda x: pickle.loads(pickle.dumps(x))])
def test_problems_and_plans_are_immutable_and_pickle(through):
    plan = through(yp.solve(yp.Problem(**GOOD), 5, "balanced"))
    yp.verify(plan)
    assert plan.routes == ((0,), (1,), (2,), (), ())
    for owner, names in ((plan.problem, ARRAYS), (plan, ["buffers", "drives", "predecessors"])):
        for name in names:
            with pytest.raises(AttributeError):
                setattr(owner, name, None)
            with pytest.raises(ValueError, match="read-only"):
                getattr(owner, name)[0] = 1
            with pytest.raises(ValueError, match="WRITEABLE"):
                getattr(owner, name).setflags(write=True)
