"""Assignments in which each student has a simulated stream of their own, and their marking."""

from salmolib_book.course._marking import mark
from salmolib_book.course._recording import record
from salmolib_book.course._setting import assign

__all__ = ["assign", "mark", "record"]
