"""The command line. Commands import the planner only when they run, so that help comes at once."""

import click

from mprp_gis.cli import console
from mprp_gis.cli.check import check
from mprp_gis.cli.inspect import inspect
from mprp_gis.cli.plan import plan
from mprp_gis.cli.qgis_plugin import qgis_plugin
from mprp_gis.cli.solve import solve
from mprp_gis.cli.sweep import sweep
from mprp_gis.qgis.cancelling import listen_for_cancel
from mprp_gis.support.errors import InputError

_EXAMPLE = """\b
Example:
  mprp-gis inspect bins.geojson
  mprp-gis plan bins.geojson --depot 24.94,60.17 --quantity kg \\
      --vehicles 3 --capacity 800 --price 0.4 --out out

\b
Exit status:
  0    done
  1    a rule is broken, required sites are left, or part of a sweep failed
  2    unusable input or options
  130  interrupted; the best plan so far is written
"""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> object:
        with console.reporting():
            try:
                listen_for_cancel()
                return super().invoke(ctx)
            except InputError as error:
                console.say(f"Error: {error}", err=True)
                ctx.exit(console.UNUSABLE)
            except KeyboardInterrupt:
                console.say("Interrupted. Nothing is written.", err=True)
                ctx.exit(console.INTERRUPTED)


@click.group(
    cls=_Commands,
    commands=[plan, check, sweep, inspect, solve, qgis_plugin],
    epilog=_EXAMPLE,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(package_name="mprp-gis", message="mprp-gis %(version)s")
def main() -> None:
    """Plan the most profitable pickup rounds from a GIS layer, with no routing server."""
