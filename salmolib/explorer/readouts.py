"""Ways of writing a number in the line under a figure."""

import math
from collections.abc import Iterable

__all__ = ["listed", "number", "p_text"]


def number(value: float, spec: str = "z.2f") -> str:
    """A number for a readout, with a true minus sign.

    >>> number(-1.5), number(3, "+.0f"), number(float("nan"))
    ('−1.50', '+3', 'undefined')
    """
    return "undefined" if math.isnan(value) else format(value, spec).replace("-", "−")


def listed(values: Iterable[float], spec: str) -> str:
    """Several numbers for a readout, with commas between."""
    return ", ".join(number(value, spec) for value in values)


def p_text(p_value: float) -> str:
    """A p-value as a paper would print it."""
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.{3 if p_value < 0.1 else 2}f}"
