"""Cells to values: numbers, times, windows and opening hours."""
