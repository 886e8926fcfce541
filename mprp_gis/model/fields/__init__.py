"""Turn the arguments of a Problem into checked, read-only fields, or refuse them by name."""
