"""The compiled part of the search. `state` describes the data, and `anneal` is the way in."""
