"""Checks of plans that use nothing of the package, and so share none of its mistakes."""
