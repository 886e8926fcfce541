"""The file formats. A new one is a module with a `Reader`, and a line in `_FORMATS`."""

import re
from collections.abc import Callable
from pathlib import Path

from mprp_gis.layers.formats import delimited, gdal, geojson, graphml, kml, osm, shapefile, workbook
from mprp_gis.layers.formats.reading import Reading
from mprp_gis.layers.layer import Layer
from mprp_gis.support.errors import InputError

# A reader takes the file, what to call it in messages, and what the user said about it.
Reader = Callable[[Path, str, Reading], Layer]

_FORMATS: dict[Reader, str] = {
    delimited.read_delimited: ".csv .tsv .txt",
    workbook.read_workbook: ".xlsx .xlsm .xlsb .xls .ods",
    geojson.read_json: ".geojson .json .geojsonl .geojsons .jsonl .ndjson",
    gdal.read_dataset: ".gpkg .gdb .gml .gpx .fgb .tab .mif",
    kml.read_kml: ".kml",
    shapefile.read_shapefile: ".shp .shx .dbf .prj .cpg",
    osm.read_osm: ".osm .pbf",
    graphml.read_graphml: ".graphml",
}
READERS = {suffix: reader for reader, suffixes in _FORMATS.items() for suffix in suffixes.split()}

# Portals and people misname files, so where the first bytes tell, they go before the suffix.
_STARTS: dict[bytes, Reader] = {
    rb'\x1e?(\[\s*)?{\s*"': geojson.read_json,
    rb"pk\x03\x04|\xd0\xcf\x11\xe0": workbook.read_workbook,
    rb"sqlite format 3": gdal.read_dataset,
    rb"(<\?.*)?<kml\b": kml.read_kml,
    rb"(<\?.*)?<osm\b|.{,8}osmheader": osm.read_osm,
    rb"(<\?.*)?<graphml\b": graphml.read_graphml,
}
_NO_DATA = {
    rb"(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|table)\b": (
        "a web page, not data. Download the file itself, or save the page's table as CSV"
    ),
    rb"<.*exceptionreport": "a server's error message, not data. Fetch the file again",
    rb"<.*office:spreadsheet|<.*progid=.excel": "a spreadsheet in XML. Save it as xlsx or CSV",
    rb"7z\xbc\xaf|rar!\x1a": "an archive that is not read. Unpack it first",
    rb"par1\x15": "Parquet, which is not read. Save it as GeoPackage, GeoJSON or CSV",
    rb"%pdf-": "not a layer or a table. Give GeoJSON, GeoPackage or CSV",
    rb"version https://git-lfs": "only a pointer to a file in Git LFS. Download the file itself",
}
_NO_LAYERS = {".vrt", ".pdf", ".qgz", ".qgs", ".html", ".docx", ".tar", ".lyr", ".lyrx", ".qlr"}


def reader_for(path: Path, name: str) -> Reader:
    """Return the reader for a file that is no archive."""
    suffix = path.suffix.lower()
    if suffix == ".toml":
        raise InputError(f"{name} is a scenario, not a layer. Give one of the files that it names.")
    if suffix in _NO_LAYERS:
        raise InputError(f"{name} is not a layer or a table. Give GeoJSON, GeoPackage or CSV.")
    if suffix in shapefile.PARTS:
        return shapefile.read_shapefile
    with path.open("rb") as file:
        head = file.read(1024)
    start = head.replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    for pattern, what in _NO_DATA.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"{name} is {what}.")
    for pattern, known in _STARTS.items():
        if re.match(pattern, start, re.DOTALL):
            return known
    is_text = b"\x00" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))
    reader = READERS.get(suffix)
    # Excel has long saved text as .xls, and .tab may be a table as well as MapInfo's.
    if is_text and (reader is workbook.read_workbook or (suffix == ".tab" and start[:1] != b"!")):
        return delimited.read_delimited
    return reader or (
        delimited.read_delimited if is_text and start[:1] != b"<" else gdal.read_dataset
    )
