"""mprp-gis qgis-plugin."""

import click

from mprp_gis.cli import console
from mprp_gis.scenario import values


@click.command("qgis-plugin")
@click.option(
    "--out",
    default="mprp_gis_plugin.zip",
    metavar="FILE.zip",
    help="The file to write. Default: mprp_gis_plugin.zip.",
)
def qgis_plugin(out: str) -> None:
    """Write the plugin that plans and checks rounds inside QGIS.

    \b
    Example:
      mprp-gis qgis-plugin --out mprp_gis_plugin.zip
    """
    from mprp_gis.qgis.packing import write_plugin

    write_plugin(values.path(out))
    console.say(f"Written to {out}. Give it to Install from ZIP in QGIS's manager of plugins.")
