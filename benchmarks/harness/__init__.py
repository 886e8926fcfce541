"""Choose, run and time what a suite asks for, and print its tables."""
