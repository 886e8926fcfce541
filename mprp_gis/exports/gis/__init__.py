"""The plan as layers, with a module for each file format."""
