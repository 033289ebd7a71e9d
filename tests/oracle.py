"""The integrals by high-precision quadrature, from their definitions, with no code of ours."""

import json
from fractions import Fraction
from itertools import pairwise

import mpmath

mp = mpmath.MPContext()
mp.dps = 40
Y_STAR = 1 - mp.log(2)
ACCURACY = mp.mpf(10) ** -30

# Every integrand is entire on each stretch, so 16 Gauss points give over 30 digits.
_RULE = list(zip(*mp.gauss_quadrature(16, "legendre"), strict=True))


def real(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else mp.mpf(x)


def fraction(x, digits=35):
    return Fraction(mp.nstr(x, digits))


def encloses(enclosure, value):
    return real(enclosure.lower) - ACCURACY <= value <= real(enclosure.upper) + ACCURACY


def document(result):
    """A result's certificate as plain JSON data, for tests to alter."""
    return json.loads(result.certificate.text())


class Oracle:
    """With `slices`, the sharp analysis; without, the paper's."""

    def __init__(self, function, slices=None):
        pieces = list(function.pieces())
        t_star = max([end for _, end, value in pieces if value <= 1], default=Fraction(0))

        def F(t):
            return sum(value * (min(t, end) - start) for start, end, value in pieces if t > start)

        ends = [t_star + (1 - t_star) * k / (slices or 1) for k in range(1, (slices or 1) + 1)]
        self.t_star, self.F_star = real(t_star), real(F(t_star))
        self.nodes = []
        z = mp.mpf(0)
        for a, b in pairwise(sorted({*function.breakpoints, *ends})):
            f = slope = real(next(value for _, end, value in pieces if b <= end))
            if a >= t_star:
                e = min(end for end in ends if end >= b)
                exponent = max(real(F(e)), Y_STAR * real(e) + (1 - Y_STAR) * real(F(e)))
                q = mp.exp(-exponent if slices else -real(F(Fraction(1))))
                slope = (1 - q) * f + q
            h = real(b - a)
            for x, weight in _RULE:
                u = h * (x + 1) / 2
                self.nodes.append((weight * h / 2, real(a) + u, f, z + slope * u, a >= t_star))
            z += slope * h

    def _E(self, y, factor):
        return mp.fsum(
            w * factor(t, f, z) * mp.exp(-y * t - (1 - y) * z) for w, t, f, z, _ in self.nodes
        )

    def _B(self, y):
        start = y * self.t_star + (2 - y) * self.F_star
        return mp.fsum(
            w * (f - 1) * mp.exp(-start - 2 * (t - self.t_star))
            for w, t, f, _, late in self.nodes
            if late
        )

    def r1(self, y):
        return self._E(real(y), lambda t, f, z: 1)

    def r2(self, y):
        return self._E(real(y), lambda t, f, z: f) - self._B(real(y))

    def c1(self):
        return self._E(Y_STAR, lambda t, f, z: z - t)

    def c2(self):
        return self._E(Y_STAR, lambda t, f, z: f * (z - t)) + (self.t_star - self.F_star) * self._B(
            0
        )

    def moments(self):
        """The integrals of (z − t)² and of f (z − t)²."""
        return {
            "r1": mp.fsum(w * (z - t) ** 2 for w, t, _, z, _ in self.nodes),
            "r2": mp.fsum(w * f * (z - t) ** 2 for w, t, f, z, _ in self.nodes),
        }

    def __getitem__(self, name):
        return getattr(self, name)
