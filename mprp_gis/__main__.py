"""Run the command line as `python -m mprp_gis`."""

from mprp_gis.cli import main

if __name__ == "__main__":
    main(prog_name="mprp-gis")
