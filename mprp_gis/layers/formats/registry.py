"""The file formats, by suffix. A new format is a module with a `Reader`, and a line here."""

from collections.abc import Callable
from pathlib import Path

from mprp_gis.layers.formats import delimited, gdal, geojson, shapefile, workbook
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.layer import Layer

# A reader takes the file, what to call it in messages, and what the user said about it.
Reader = Callable[[Path, str, Reading], Layer]

_FORMATS: dict[Reader, str] = {
    delimited.read_delimited: ".csv .tsv .txt",
    workbook.read_workbook: ".xlsx .xlsm .xlsb .xls .ods",
    geojson.read_json: ".geojson .json .geojsonl .geojsons",
    gdal.read_dataset: ".gpkg .gdb .gml .gpx .fgb .tab .mif",
    gdal.read_kml: ".kml",
    shapefile.read_shapefile: ".shp .shx .dbf .prj .cpg",
}
READERS = {suffix: reader for reader, suffixes in _FORMATS.items() for suffix in suffixes.split()}
