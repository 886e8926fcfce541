"""The pipeline: files, layers, travel, problem, solution, rounds. Start at pipeline.py."""
