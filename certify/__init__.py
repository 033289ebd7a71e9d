"""Re-checkable proofs of the competitive ratio of Evolving Suggested Matching.

The names below, and those of `certify.matching`, are the public API. See docs/python-api.md.
"""

from certify.activation import StepFunction
from certify.errors import InputError, InternalError
from certify.gate import Verification, verify
from certify.pipeline import check
from certify.result import Result

__all__ = [
    "InputError",
    "InternalError",
    "Result",
    "StepFunction",
    "Verification",
    "check",
    "verify",
]
