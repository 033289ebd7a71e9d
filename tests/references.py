"""Test values from 45-digit quadrature of the paper's integrals, good to 26 digits."""

from fractions import Fraction
from typing import NamedTuple

from certify import StepFunction

ACCURACY = Fraction(1, 10**25)


class Reference(NamedTuple):
    function: StepFunction
    t_star: Fraction
    F1: Fraction
    minimum: dict
    at: dict
    constraints: dict


def _reference(breakpoints, values, t_star_and_F1, r1, r2, c1, c2):
    (least1, at1), (least2, at2) = (map(Fraction, r.split(" at ")) for r in (r1, r2))
    return Reference(
        StepFunction(values.split(), breakpoints.split()),
        *map(Fraction, t_star_and_F1.split()),
        {"r1": least1, "r2": least2},
        {"r1": at1, "r2": at2},
        {"c1": Fraction(c1), "c2": Fraction(c2)},
    )


REFERENCES = {
    "paper": _reference(
        "0 0.05 0.075 0.675 0.7 1",
        "0 0.4 1 1.2 2",
        "27/40 31/25",
        r1="0.65038578123594736834548339 at 0.30685282",
        r2="0.65053062596708331260481759 at 0.30685282",
        c1="-0.027270858786236826281296716",
        c2="-0.016481282745255588043812495",
    ),
    "multistage": _reference(
        "0 0.05 0.75 1",
        "0 1 2",
        "3/4 6/5",
        r1="0.64750406546975677580956740 at 0.30685282",
        r2="0.65224590247381485212630136 at 0.30685282",
        c1="-0.022760471914766872265904083",
        c2="-0.015833163033828083070738585",
    ),
    "suggested": _reference(
        "0 1",
        "1",
        "1 1",
        r1="0.63212055882855767840447623 at 0.0",
        r2="0.63212055882855767840447623 at 0.0",
        c1="0",
        c2="0",
    ),
    "two-choice": _reference(
        "0 1",
        "2",
        "0 2",
        r1="0.45319238343932511910769960 at 0.0",
        r2="0.47405240849695658416239896 at 0.0",
        c1="0.16051954881220008877619800",
        c2="0.32103909762440017755239599",
    ),
    "three-stage": _reference(
        "0 0.06763 0.680445 1",
        "0 1 2",
        "136089/200000 50077/40000",
        r1="0.65052664802266294223540253 at 0.30685282",
        r2="0.65052651577978740526852390 at 0.30685282",
        c1="-0.027561783364741964703922990",
        c2="-0.015574496998722317921636936",
    ),
    "interior-minimum-r1": _reference(
        "0 0.325 0.525 1",
        "0.8 1.3 1.6",
        "13/40 32/25",
        r1="0.63129933146243828816912817 at 0.18756733",
        r2="0.63741494603062071356830002 at 0.0",
        c1="0.00029145991034523303854964837",
        c2="0.015959348691673988308250154",
    ),
    "interior-minimum-r2": _reference(
        "0 0.125 0.525 1",
        "0.4 1.1 1.6",
        "1/8 5/4",
        r1="0.64085454926683208199380455 at 0.30685282",
        r2="0.63140327397638091234425542 at 0.14025738",
        c1="-0.013493781068155474786973653",
        c2="0.00061861183710701477532875811",
    ),
    "idle-first-half": _reference(
        "0 1/2 1",
        "0 2",
        "1/2 1",
        r1="0.76938244022485999864080415 at 0.30685282",
        r2="0.34059569644875801806955666 at 0.30685282",
        c1="-0.22325581340292554699815670",
        c2="-0.062639645350097658120882229",
    ),
}

PAPER = REFERENCES["paper"].function
