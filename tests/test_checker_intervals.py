"""The checker's arithmetic contains the truth, at precisions so low that any slip shows."""

import operator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Y_STAR, Oracle, fraction, mp, real
from strategies import analysed, ys

from certify import StepFunction
from certify.checker import Integrals, Interval

ZERO = Interval(Decimal(0), Decimal(0), Context(3, ROUND_FLOOR), Context(3, ROUND_CEILING))
ends = st.integers(-9999, 9999).map(lambda k: Decimal(k) / 1000)
intervals = st.tuples(ends, ends).map(lambda pair: ZERO.new(*sorted(pair)))


def holds(interval, value, error=0):
    return Fraction(interval.lo) - error <= value <= Fraction(interval.hi) + error


def points(interval):
    return Fraction(interval.lo), Fraction(interval.hi)


@settings(max_examples=200)
@given(intervals, intervals)
def test_arithmetic(a, b):
    for operation in [operator.add, operator.sub, operator.mul] + [operator.truediv] * (b.lo > 0):
        assert all(holds(operation(a, b), operation(x, y)) for x in points(a) for y in points(b))
    assert all(holds(-a, -x) and holds(a.exp(), fraction(mp.exp(real(x)))) for x in points(a))


@given(st.fractions(-9, 9))
def test_rationals(x):
    assert holds(ZERO.exact(x), x)


@pytest.mark.parametrize("lo", [0, -1])
def test_division_by_what_may_be_zero_is_an_error(lo):
    with pytest.raises(ArithmeticError, match="not positive"):
        ZERO / ZERO.new(Decimal(lo), Decimal(1))


@pytest.mark.parametrize("places", range(-8, 6))
def test_y_star(places):
    assert holds(
        Integrals([Fraction(0), Fraction(1)], [Fraction(1)], 1, places).y_star, fraction(Y_STAR)
    )


@given(analysed(), ys, st.sampled_from([-8, -7, -5, 0]))
def test_integrals(case, y, places):
    f, options = case
    truth = Integrals(list(f.breakpoints), list(f.values), options.get("slices", 1), places)
    oracle, error = Oracle(f, options.get("slices")), Fraction(1, 10**30)
    for at in (Fraction(0), y):
        assert all(holds(v, fraction(oracle[r](at)), error) for r, v in truth.ratios(at).items())
    assert all(holds(v, fraction(oracle[c]()), error) for c, v in truth.constraints().items())
    assert all(truth.curvature[r] + error >= fraction(M) for r, M in oracle.moments().items())


def test_a_nearly_flat_exponent_is_enclosed_from_both_sides():
    f = StepFunction(["9e-11", 2], [0, 0.5, 1])
    r1 = Integrals(list(f.breakpoints), list(f.values), 1, 0).ratios(Fraction(0))["r1"]
    assert holds(r1, fraction(Oracle(f).r1(0)))
    assert r1.hi - r1.lo < Decimal("1e-10")
