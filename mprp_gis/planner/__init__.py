"""The pipeline: files, layers, travel, problem, solution, rounds. Start at planning.py."""
