"""An independent checker of certificates:  python3 -I checker.py NAME.cert.json

It needs only the standard library, shares no code with the prover and does no search. From the
certificate's f it works out every stated number again, in intervals rounded outward.
Exit codes: 0 valid, 1 rejected, 2 unreadable, 4 internal error.
The format is in docs/certificate-format.md, and the argument in proofs/cell-bound.md.
"""

import json
import math
import re
import sys
from bisect import bisect_left
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

MAX_BYTES, MAX_ITEMS, MAX_NAME = 32 * 2**20, 1_000_000, 1000
MAX_PIECES, MAX_SLICES, MAX_CELLS, MAX_WORK = 100_000, 100_000, 10_000, 20_000_000
MAX_CHARACTERS, MAX_NUMBER_DIGITS, MAX_DENOMINATOR_DIGITS = 2000, 999, 400
TOO_LONG, MAX_DENOMINATOR = 10**MAX_NUMBER_DIGITS, 10**MAX_DENOMINATOR_DIGITS
NUMBER = re.compile(r"[+-]?(?:\d+/0*[1-9]\d*|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?)", re.A)
MINIMUM = {"lower": Fraction, "upper": Fraction, "at": Fraction}
CONSTRAINT = {"lower": Fraction, "upper": Fraction, "holds": bool | None}
SHAPE = {
    **{"format": str, "version": Fraction, "analysis": str, "slices": Fraction},
    "function": {"name": str, "breakpoints": [Fraction], "values": [Fraction]},
    **{"bound": Fraction, "t_star": Fraction, "f1": Fraction},
    "minimum": {"r1": MINIMUM, "r2": MINIMUM},
    "constraints": {"c1": CONSTRAINT, "c2": CONSTRAINT},
    "cells": [{"from": Fraction, "to": Fraction, "r1": Fraction, "r2": Fraction}],
}


class Unreadable(Exception):
    """The file is not a certificate of a known form, within the limits."""


class Rejected(Exception):
    """The certificate does not prove what it states."""


def require(condition: object, message: str, error: type[Exception] = Rejected) -> None:
    if not condition:
        raise error(message)


def expect(condition: object, message: str) -> None:
    require(condition, message, Unreadable)


def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = {}
    for key, value in pairs:
        expect(key.strip().lower() not in entries, f"the key {key[:40]!a} is repeated")
        entries[key.strip().lower()] = value
    return entries


def number(value: str, place: str) -> Fraction:
    text = value.strip()
    expect(len(text) <= MAX_CHARACTERS, f"{place}: past the limit of {MAX_CHARACTERS} characters")
    expect(not re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text), f"{place}: the comma is ambiguous")
    if not (match := NUMBER.fullmatch(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))):
        raise Unreadable(f"{place}: {text[:40]!a} is not a finite decimal or a fraction")
    too_long = f"{place}: past the limit of {MAX_NUMBER_DIGITS} on exponents and digits"
    expect(abs(int(match[1] or 0)) <= MAX_NUMBER_DIGITS, too_long)
    result = Fraction(match[0])
    expect(max(abs(result.numerator), result.denominator) < TOO_LONG, too_long)
    return result


def parse(value: Any, shape: Any, place: str) -> Any:
    """`value`, held to `shape`, with its numbers exact. JSON's own numbers arrive as text."""
    if isinstance(shape, dict):
        expect(isinstance(value, dict), f"{place}: expected an object")
        for key in sorted(value.keys() - shape.keys()):
            raise Unreadable(f"{place}: unknown key {key[:40]!a}")
        for key in sorted(shape.keys() - value.keys() - {"name", "slices"}):
            raise Unreadable(f"{place}: the key {key!a} is missing")
        return {key: parse(entry, shape[key], f"{place}.{key}") for key, entry in value.items()}
    if isinstance(shape, list):
        expect(isinstance(value, list), f"{place}: expected a list")
        most = MAX_CELLS if shape != [Fraction] else MAX_PIECES + place.endswith("breakpoints")
        expect(len(value) <= most, f"{place}: past the limit of {most} entries")
        entries, common = [], 1
        for k, entry in enumerate(value):
            entries.append(parse(entry, shape[0], f"{place}[{k}]"))
            common = math.lcm(common, entries[-1].denominator) if shape == [Fraction] else 1
            expect(common <= MAX_DENOMINATOR, f"{place}[{k}]: common denominator past the limit")
        return entries
    if not isinstance(value, str if shape is Fraction else shape):
        wanted = {Fraction: "a number", str: "text"}.get(shape, "true, false or null")
        raise Unreadable(f"{place}: expected {wanted}")
    return number(value, place) if shape is Fraction else value


def read(path: str) -> dict[str, Any]:
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read(MAX_BYTES + 1)
        expect(len(data) <= MAX_BYTES, f"past the limit of {MAX_BYTES} bytes")
        # Only the name can hold a legacy code page, and nothing rests on the name.
        text = data.decode(json.detect_encoding(data), errors="replace")
        # The second byte of a legacy character can look like a backslash.
        text = re.sub(r'\\(?<=[^\0-\x7f].)(?!["\\/bfnrtu])', "?", text)
        expect(sum(map(text.count, ",[{")) <= MAX_ITEMS, "past the limit on commas and brackets")
        found = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique
        )
    except OSError as error:
        raise Unreadable(f"cannot be read: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise Unreadable(f"JSON syntax error: {error}") from None
    except RecursionError:
        raise Unreadable("brackets are nested past the limit of the format") from None
    is_function = isinstance(found, list) or (isinstance(found, dict) and "values" in found)
    expect(not is_function, "this is a function, not a certificate: give it to `certify check`")
    expect(isinstance(found, dict), "not a certificate: expected an object")
    expect(found.get("format") == "esm-certificate", 'the key "format" must be "esm-certificate"')
    expect(parse(found.get("version"), Fraction, "version") == 1, "unknown version: only 1 is read")
    stated: dict[str, Any] = parse(found, SHAPE, "certificate")
    expect(stated["analysis"] in ("paper", "sharp"), 'unknown analysis: not "paper" or "sharp"')
    expect(
        ("slices" in stated) == (stated["analysis"] == "sharp"),
        'only sharp has, and needs, "slices"',
    )
    slices = stated.setdefault("slices", Fraction(1))
    expect(slices.denominator == 1 and 1 <= slices <= MAX_SLICES, "slices: outside the limits")
    expect(len(stated["function"].get("name", "")) <= MAX_NAME, "name: past the limit on length")
    return stated


class Interval:
    """[lo, hi], with the two contexts that round its results down and up."""

    __slots__ = ("down", "hi", "lo", "up")

    def __init__(self, lo: Decimal, hi: Decimal, down: Context, up: Context) -> None:
        self.lo, self.hi, self.down, self.up = lo, hi, down, up

    def new(self, lo: Decimal, hi: Decimal) -> "Interval":
        return Interval(lo, hi, self.down, self.up)

    def exact(self, x: Fraction) -> "Interval":
        p, q = Decimal(x.numerator), Decimal(x.denominator)
        return self.new(self.down.divide(p, q), self.up.divide(p, q))

    def __neg__(self) -> "Interval":
        return self.new(self.hi.copy_negate(), self.lo.copy_negate())

    def __add__(self, other: "Interval") -> "Interval":
        return self.new(self.down.add(self.lo, other.lo), self.up.add(self.hi, other.hi))

    def __sub__(self, other: "Interval") -> "Interval":
        return self.new(self.down.subtract(self.lo, other.hi), self.up.subtract(self.hi, other.lo))

    def __mul__(self, other: "Interval") -> "Interval":
        down, up = self.down.multiply, self.up.multiply
        if self.lo >= 0 and other.lo >= 0:
            return self.new(down(self.lo, other.lo), up(self.hi, other.hi))
        corners = [(a, b) for a in (self.lo, self.hi) for b in (other.lo, other.hi)]
        return self.new(min(down(a, b) for a, b in corners), max(up(a, b) for a, b in corners))

    def __truediv__(self, other: "Interval") -> "Interval":
        require(other.lo > 0, "division by an interval that is not positive", ArithmeticError)
        return self * self.new(self.down.divide(1, other.hi), self.up.divide(1, other.lo))

    def exp(self) -> "Interval":
        """Decimal's exp rounds to nearest whatever the context says, so step outward."""
        down, up = self.down, self.up
        return self.new(down.next_minus(down.exp(self.lo)), up.next_plus(up.exp(self.hi)))


class Integrals:
    """r1, r2, c1 and c2 of one f. On a segment, lag = z − t is affine in t, of slope `gain`."""

    def __init__(self, ts: list[Fraction], fs: list[Fraction], slices: int, places: int) -> None:
        down, up = (
            Context(2 * places + 20, way, -(10**6), 10**6) for way in (ROUND_FLOOR, ROUND_CEILING)
        )
        self.zero = zero = Interval(Decimal(0), Decimal(0), down, up)
        self.exact = exact = zero.exact
        self.one, self.flat = exact(Fraction(1)), Decimal(f"1e-{places + 10}")
        one, two, three = self.one, exact(Fraction(2)), exact(Fraction(3))
        self.y_star = one - zero.new(down.next_minus(down.ln(2)), up.next_plus(up.ln(2)))
        Fs = [
            Fraction(0),
            *accumulate(f * (b - a) for f, (a, b) in zip(fs, pairwise(ts), strict=True)),
        ]
        early = sum(f <= 1 for f in fs)
        self.t_star, self.F_star, self.F1 = ts[early], Fs[early], Fs[-1]
        self.segments = []
        lag = self.late = M1 = M2 = zero
        decay = one  # exp(−2 (t − t*)); `late` is its integral against f − 1, from t*
        start, piece = Fraction(0), 0
        for end in (self.t_star + (1 - self.t_star) * k / slices for k in range(slices + 1)):
            # With one slice and F(1) ≥ 1, this q is the paper's exp(−F(1)).
            last = max(bisect_left(ts, end) - 1, 0)
            F = Fs[last] + fs[last] * (end - ts[last])
            q = (-exact(F) - self.y_star * exact(max(end - F, Fraction(0)))).exp()
            while start < end:
                stop = min(ts[piece + 1], end)
                h, f, gain = exact(stop - start), exact(fs[piece]), exact(fs[piece] - 1)
                if piece >= early:
                    before, decay = decay, decay * (-two * h).exp()
                    self.late += gain * (before - decay) / two
                    gain *= one - q
                before, lag = lag, lag + gain * h
                square = h * (before * before + before * lag + lag * lag) / three  # ∫ lag²
                M1, M2 = M1 + square, M2 + f * square
                self.segments.append((h, f, gain, before, lag))
                start, piece = stop, piece + (stop == ts[piece + 1])
        self.curvature = {"r1": Fraction(M1.hi), "r2": Fraction(M2.hi)}

    def sweep(self, y: Interval) -> Iterator[tuple[Interval, Interval, Interval, Interval]]:
        """On each segment: E at both ends, its rate of decay, and its integral."""
        E, rest = self.one, self.one - y
        for h, _, gain, _, _ in self.segments:
            rate = self.one + rest * gain
            before, E = E, E * (-rate * h).exp()
            # Where the rate is 0 or nearly so, E lies between its end values, which are close.
            flat = rate.lo < self.flat
            yield before, E, rate, h * E.new(E.lo, before.hi) if flat else (before - E) / rate

    def subtracted(self, y: Fraction) -> Interval:
        """The integral of (f − 1) B(t, y) from t* to 1."""
        return self.exact(-y * self.t_star - (2 - y) * self.F_star).exp() * self.late

    def ratios(self, y: Fraction) -> dict[str, Interval]:
        r1 = r2 = self.zero
        for (_, f, *_), (*_, area) in zip(self.segments, self.sweep(self.exact(y)), strict=True):
            r1, r2 = r1 + area, r2 + f * area
        return {"r1": r1, "r2": r2 - self.subtracted(y)}

    def constraints(self) -> dict[str, Interval]:
        c1 = c2 = self.zero
        for segment, (E0, E1, rate, area) in zip(
            self.segments, self.sweep(self.y_star), strict=True
        ):
            _, f, gain, lag0, lag1 = segment
            moment = (lag0 * E0 - lag1 * E1 + gain * area) / rate  # ∫ lag · E, by parts
            c1, c2 = c1 + moment, c2 + f * moment
        extra = self.exact(self.t_star - self.F_star) * self.subtracted(Fraction(0))
        return {"c1": c1, "c2": c2 + extra}


def check(stated: dict[str, Any]) -> None:
    """Raise unless every statement in a certificate that `read` returned is true."""
    ts, fs, cells = stated["function"]["breakpoints"], stated["function"]["values"], stated["cells"]
    require(fs and len(ts) == len(fs) + 1, "f needs values, and one more breakpoint than values")
    require(ts[0] == 0 and ts[-1] == 1, "the breakpoints must run from exactly 0 to exactly 1")
    for k, (a, b) in enumerate(pairwise(ts), start=1):
        require(a < b, f"breakpoints[{k}]: the breakpoints must rise")
    for k, (a, b) in enumerate(pairwise([0, *fs])):
        require(a <= b <= 2, f"values[{k}]: f must be non-decreasing and within [0, 2]")
    require(cells, "there are no cells")
    for k, cell in enumerate(cells):
        require(cell["from"] == (cells[k - 1]["to"] if k else 0), f"cells[{k}]: a gap or overlap")
        require(cell["from"] < cell["to"] <= 1, f"cells[{k}]: empty, backward or past 1")

    enclosures = [*stated["minimum"].values(), *stated["constraints"].values()]
    results = [e[side] for e in enclosures for side in ("lower", "upper")]
    results += [cell[r] for cell in cells for r in ("r1", "r2")] + [cells[-1]["to"]]
    places = max(15, *(len(str(x.denominator)) - 1 for x in results))
    work = (len(cells) + 4) * (len(fs) + stated["slices"]) * (places // 32 + 1) ** 2
    expect(work <= MAX_WORK, f"cells, pieces and digits together pass the work limit of {MAX_WORK}")
    truth = Integrals(ts, fs, int(stated["slices"]), places)
    require(stated["analysis"] == "sharp" or truth.F1 >= 1, "the paper's analysis needs F(1) >= 1")
    require((stated["t_star"], stated["f1"]) == (truth.t_star, truth.F1), "t_star or F1 is wrong")
    require(cells[-1]["to"] >= Fraction(truth.y_star.hi), "the cells stop short of 1 - ln 2")

    points = {Fraction(0), *(cell["to"] for cell in cells)}
    for r, least in stated["minimum"].items():
        require(0 <= least["at"] <= Fraction(truth.y_star.lo), f"minimum.{r}.at is outside [0, y*]")
        require(stated["bound"] <= least["lower"], f"the bound is above minimum.{r}.lower")
        require(all(least["lower"] <= c[r] for c in cells), f"minimum.{r}.lower is above a cell's")
        points.add(least["at"])
    values = {y: truth.ratios(y) for y in points}
    for r, least in stated["minimum"].items():
        require(Fraction(values[least["at"]][r].hi) <= least["upper"], f"minimum.{r}.upper is low")
        for k, cell in enumerate(cells):
            # r'' ≤ curvature, so r lies above the parabola that bends so through its end values.
            left, right = (Fraction(values[cell[side]][r].lo) for side in ("from", "to"))
            sag = truth.curvature[r] * (cell["to"] - cell["from"]) ** 2 / 2
            excess = sag - abs(left - right)
            floor = min(left, right) - (excess**2 / (4 * sag) if excess > 0 else 0)
            require(cell[r] <= floor, f"cells[{k}]: the bound on {r} does not follow")
    for c, value in truth.constraints().items():
        lower, upper, holds = (stated["constraints"][c][key] for key in CONSTRAINT)
        require(lower <= Fraction(value.lo) and Fraction(value.hi) <= upper, f"{c} is not enclosed")
        sign = True if upper <= 0 else False if lower > 0 else None
        require(holds is sign, f"constraints.{c}.holds is not what its enclosure shows")


def show(x: Fraction) -> str:
    decimal = Context(2 * MAX_CHARACTERS).divide(x.numerator, x.denominator)
    return str(decimal if Fraction(decimal) == x else x)


def statement(stated: dict[str, Any]) -> str:
    ts, fs = stated["function"]["breakpoints"], stated["function"]["values"]
    f = f"the certificate's {len(fs)} pieces"
    if len(fs) <= 10:
        f = ", ".join(f"{show(f)} until {show(t)}" for f, t in zip(fs, ts[1:], strict=True))
    slices = f" ({stated['slices']} slices)" if stated["analysis"] == "sharp" else ""
    claim = f"r1(y), r2(y) >= {show(stated['bound'])} for all y in [0, 1 - ln 2]"
    return f"{stated['analysis']} analysis{slices}: {claim}, with f = {f}"


def main(paths: list[str]) -> int:
    if not paths:
        print("usage: python3 -I checker.py NAME.cert.json ...", file=sys.stderr)
    codes = []
    for path in paths:
        name, under = ascii(path)[1:-1], ""
        try:
            stated = read(path)
            under = f"{stated['analysis']} analysis: "
            check(stated)
            code, line = 0, f"VALID {name}: {statement(stated)}"
        except Rejected as error:
            code, line = 1, f"REJECTED {name}: {under}{error}"
        except Unreadable as error:
            code, line = 2, f"UNREADABLE {name}: {error}"
        except Exception as error:
            code, line = 4, f"ERROR {name}: {error!a}"
        print(line)
        codes.append(code)
    return max(codes, default=2)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
