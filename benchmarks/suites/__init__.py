"""A suite is a function that takes `Options`, prints tables, and returns False for a miss."""
