"""The compiled part of the search. `state` describes the data, and `tasks` is the way in."""
