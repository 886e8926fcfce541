"""The problems: public sets, real cities and generated ones."""
