import csv
import io
import zipfile
from xml.sax.saxutils import escape

import geopandas as gpd
import openpyxl

from mprp_gis.layers import read_sites


def read(source, **options):
    return read_sites(source, **{"horizon": (0, 1440), "quantity": 1, **options})


def bins(**fields):
    """Return bins in a row in Amsterdam, with these fields."""
    fields = fields or {"kg": [10, 20, 30]}
    count = len(next(iter(fields.values())))
    points = gpd.points_from_xy([4.9 + i / 1000 for i in range(count)], [52.35] * count)
    return gpd.GeoDataFrame(fields, geometry=points, crs=4326)


def delimited(rows, delimiter=",", **style):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **style).writerows(rows)
    return text.getvalue()


def save_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def save_ods(path, rows):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="bins">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def save_zip(path, files, folder=""):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, folder + file.name)
    return path
