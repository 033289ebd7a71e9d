"""The same claim, given to Sollya and to plain bisection over Arb's integrator."""

import re
import subprocess
import time
from collections.abc import Iterator
from fractions import Fraction

from flint import acb, arb, fmpq

from certify import StepFunction

Y_END = Fraction("0.30685282")  # just past y*
PATIENCE = 60  # seconds, after which a peer's time is given as None


def _pieces(f: StepFunction) -> Iterator[tuple[Fraction, Fraction, Fraction, Fraction, Fraction]]:
    """Start, end, value, and the a and b of z(start) = a + b q."""
    F = late = Fraction(0)
    for start, end, value in f.pieces():
        yield start, end, value, F, -late
        F += value * (end - start)
        late += max(value - 1, 0) * (end - start)


def _F_star(f: StepFunction) -> Fraction:
    return sum(((b - a) * value for a, b, value in f.pieces() if value <= 1), Fraction(0))


def sollya(f: StepFunction, bound: Fraction) -> tuple[float, float] | None:
    """Seconds for r1 and for r2 by Sollya's own clock, with the closed form derived for it."""
    q, r1, r2 = f"exp(-({f.F1}))", [], []
    for start, end, value, a, b in _pieces(f):
        slope = f"({value})" if value <= 1 else f"({value} - ({value - 1}) * {q})"
        z = f"({a} + ({b}) * {q})" if b else f"({a})"
        rate = f"({slope} + (1 - {slope}) * y)"
        area = f"exp(-{z} + ({z} - {start}) * y) * (1 - exp(-{rate} * ({end - start}))) / {rate}"
        r1.append(area)
        r2.append(f"({value}) * {area}")
    tail = " + ".join(
        f"({(value - 1) / 2}) * (exp(-2 * ({a - f.t_star})) - exp(-2 * ({b - f.t_star})))"
        for a, b, value in f.pieces()
        if value > 1
    )
    r2.append(f"(-({tail})) * exp(-({f.t_star}) * y - (2 - y) * ({_F_star(f)}))")
    script = "verbosity = 0!; roundingwarnings = off!; prec = 53!;\n"
    for terms in (r1, r2):
        script += f"g = 1 - ({' + '.join(terms)});\n"
        script += f"t = time(ok = checkinfnorm(g, [0; {Y_END}], {1 - bound})); print(ok, t);\n"
    try:
        done = subprocess.run(
            ["sollya"], input=script + "quit;\n", text=True, capture_output=True, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        return None
    seconds = re.findall(r"^true (\S+)$", done.stdout, re.MULTILINE)
    if len(seconds) != 2:
        raise RuntimeError(f"Sollya did not prove the claim: {done.stdout[-300:]}")
    return float(seconds[0]), float(seconds[1])


def _ball(x: Fraction) -> arb:
    return arb(fmpq(x.numerator, x.denominator))


def bisection(f: StepFunction, bound: Fraction) -> float | None:
    """Seconds to prove the claim by integrating at a whole interval of y, halved until it works."""
    began = time.perf_counter()
    q, t_star, F_star = _ball(-f.F1).exp(), _ball(f.t_star), _ball(_F_star(f))
    pieces = [(piece[2] > 1, *map(_ball, piece)) for piece in _pieces(f)]

    def share(y: arb, late: bool, start: arb, end: arb, value: arb, a: arb, b: arb) -> list[arb]:
        z, slope = a + b * q, value - (value - 1) * q if late else value

        def E(t: acb, analytic: bool) -> acb:
            z_t = z + slope * (t - start)
            return (y * (z_t - t) - z_t).exp()

        def B(t: acb, analytic: bool) -> acb:
            return (y * (F_star - t_star) - 2 * F_star - 2 * (t - t_star)).exp()

        loose = {"rel_tol": 1e-7, "eval_limit": 20}
        area = acb.integral(E, start, end, **loose).real
        subtracted = (value - 1) * acb.integral(B, start, end, **loose).real if late else 0
        return [area, value * area - subtracted]

    cells = [(Fraction(0), Y_END)]
    while cells:
        if time.perf_counter() - began > PATIENCE:
            return None
        low, high = cells.pop()
        shares = [share(_ball(low).union(_ball(high)), *piece) for piece in pieces]
        if not all(sum(column) >= _ball(bound) for column in zip(*shares, strict=True)):
            cells += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return time.perf_counter() - began
