"""The integrands, and their expansion into exponential sums. All of sympy is used here."""
