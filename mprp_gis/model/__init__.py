"""The problem and its solutions, in plain numbers: no geography and no files of users."""
