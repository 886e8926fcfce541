"""Plans made at a scale that small ruins cannot reach, for the annealing to finish."""
