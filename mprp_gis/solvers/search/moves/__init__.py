"""The changes that the search tries. They ask the rules through their hooks, and know none."""
