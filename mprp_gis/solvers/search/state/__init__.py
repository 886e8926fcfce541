"""What a plan is in memory, and how a change to it is undone."""
