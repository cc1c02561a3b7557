"""The readers of particular field sheets."""
