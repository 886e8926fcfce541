import datetime as dt

import pytest

from mprp_gis.support.errors import InputError
from tests.layers.samples import delimited, read, save_xlsx

HEADER = "id,lon,lat,kg\n"


@pytest.mark.parametrize(
    "content",
    [
        "id;lon;lat;kg\n007;4,9;52,35;12,5\n010;4,91;52,36;3",
        "sep=;\r\nid;lon;lat;kg\r\n007;4.9;52.35;12.5\r\n010;4.91;52.36;3\r\n",
        "Bins, by weight, 2026\n\nid;lon;lat;kg\n007;4,9;52,35;12,5\n;;;\n010;4,91;52,36;3\n",
        'Bins,,,\nExported,2026,,\nID, Lon, LAT, Kg\n 007 , 4.9, 52.35, "12.5"\n010,4.91,52.36,3\n',
        "id\tlon\tlat\tkg\r007\t4,9\t52,35\t12,5\r010\t4,91\t52,36\t3\r",
        "Bins,in,May,too\nYear,2026\nid,lon,lat,kg,2025\n007,4.9,52.35,12.5\n010,4.91,52.36,3\n",
        ",id,lon,lat,kg\n0,007,4.9,52.35,12.5\n1,010,4.91,52.36,3\n",
        HEADER + '="007",4.9,52.35,12.5\n"=""010""",4.91,52.36,3\n',
        "id lon lat kg\n007  4.9 52.35 12.5\n010 4.91 52.36 3\n",
        "| id | lon | lat | kg |\n|---|---|---|---|\n|007|4.9|52.35|12.5|\n|010|4.91|52.36|3|\n",
        HEADER + "007,4.9,52.35,12.5,\n" + HEADER + "010,4.91,52.36,3,\n",
        'id,note,lon,lat,kg\n007,"a;\nb;c",4.9,52.35,12.5\n010,5" lid,4.91,52.36,3\n',
    ],
)
def test_layouts(save, content):
    table = read(save(content), id="id", quantity="kg").table
    assert table["site_id"].tolist() == ["007", "010"]
    assert table["quantity"].tolist() == [12.5, 3]
    assert table.geometry.x.tolist() == [4.9, 4.91]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((e, ["Große Straße", "Café"]) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("utf-8", ["lost \ufffd letter"]),
        ("cp1252", ["Große Straße", "Café"]),
        ("cp1252", ["Töölö", "Hämeentie"]),
        ("cp1252", ["Plaza de España nº 3", "Cantón"]),
        ("cp1252", ["L’Haÿ – 5 m³", "Søndergade", "Muñoz", "Façade"]),
        ("cp1250", ["Łódź", "Świętokrzyska"]),
        ("cp1250", ["Náměstí Míru", "Křižíkova"]),
        ("cp1254", ["Kadıköy", "Beşiktaş"]),
        ("cp850", ["Müllerstraße", "Köln"]),
        ("cp1251", ["Тверская улица", "Арбат"]),
        ("cp1253", ["Οδός Ερμού", "Πλατεία Συντάγματος"]),
        ("cp932", ["東京都新宿区", "ごみ集積所"]),
        ("cp932", ["渋谷", "品川"]),
        ("euc_jp", ["東京都新宿区", "ごみ集積所"]),
        ("gbk", ["北京市朝阳区", "垃圾收集点"]),
        ("gbk", ["上海", "南京路"]),
        ("big5", ["臺北市中正區", "垃圾車停靠點"]),
        ("cp949", ["서울특별시", "쓰레기통"]),
    ],
)
def test_encodings(save, caplog, encoding, names):
    content = delimited([("name", "lon", "lat"), *((name, 4.9, 52.35) for name in names)])
    assert read(save(content, encoding=encoding)).fields["name"].tolist() == names
    assert ("--encoding" in caplog.text) == (not encoding.startswith("utf"))


def test_a_given_encoding_holds(save):
    path = save("name,lon,lat\nřeka,4.9,52.3\n", encoding="cp1250")
    assert read(path, encoding="windows-1250").fields["name"][0] == "řeka"
    with pytest.raises(InputError, match="line 2: the text is not utf-8"):
        read(path, encoding="utf8")
    with pytest.raises(InputError, match="is unknown"):
        read(path, encoding="klingon")


def weights(save, cells, delimiter=",", mark=".", **options):
    rows = [("lon", "lat", "kg"), *((f"4{mark}9", f"52{mark}35", cell) for cell in cells)]
    return read(save(delimited(rows, delimiter)), quantity="kg", **options).table.quantity.tolist()


@pytest.mark.parametrize(
    ("cells", "delimiter", "mark", "expected"),
    [
        (["1.200", "3,5"], ";", ".", [1200, 3.5]),
        (["1,200", "3,5"], ";", ".", [1.2, 3.5]),
        (["1,200", "3.5"], ";", ",", [1200, 3.5]),
        (["1.200", "850"], ";", ",", [1200, 850]),
        (["1,200", "850"], ",", ".", [1200, 850]),
        (["1.200", "2.345"], ",", ".", [1.2, 2.345]),
        (["0,125", "1,250"], "\t", ".", [0.125, 1.25]),
        (["1.234.567", "1.200"], ",", ".", [1234567, 1200]),
        (
            ["1 200,5", "1\u00a0200", "1'200", "1E+3", "１２"],
            ";",
            ",",
            [1200.5, 1200, 1200, 1000, 12],
        ),
    ],
)
def test_decimal_marks_are_decided_per_column(save, cells, delimiter, mark, expected):
    assert weights(save, cells, delimiter, mark) == expected


def test_a_number_that_could_be_two_needs_an_option(save):
    cells = ["1.200", "2.500"]
    with pytest.raises(InputError, match=r'row 1: "kg" is "1.200"(.|\n)*--decimal'):
        weights(save, cells, ";", ",")
    assert weights(save, cells, ";", ",", decimal="comma") == [1200, 2500]
    assert weights(save, cells, ";", ",", decimal="point") == [1.2, 2.5]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("\n,,\n", "is empty"),
        (HEADER, "has no rows"),
        (HEADER + "a,4.9,52.3,1\nb,4.9,5", "line 3.*cut off"),
        (HEADER + 'a,4.9,52.3,1\n"b,4.9,52.3,1\nc,4.9,52.3,1\n', "line 3.*never closed"),
        (HEADER + "a,4.9,52.3,1\nb,4.9,52.3,1,5\n", "line 3 has 5 cells"),
        ("a,4.9,52.3,1\nb,4.8,52.2,2\n", "where the field names should be"),
        ("<!DOCTYPE html><html>Not found</html>", "web page"),
        ("lon;lat\n4.901.234;52.350.123\n", "taken their points for thousands"),
        ("id,street\n1,Dam\n", "--x and --y"),
    ],
)
def test_unusable_tables(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))


def test_slipped_cells_and_repeated_names_are_pointed_out(save, caplog):
    read(save("lon,lat,kg,kg\n4.9,52.3,1,\n4.9,52.3,1,5,\n4.9,52.3,1,\n"))
    assert "line 3: not as many cells" in caplog.text
    assert 'called "kg_2"' in caplog.text


def test_a_spreadsheets_types(tmp_path):
    rows = [
        ["Bins"],
        [],
        [None, "id", "lon", "lat", "kg", "from", "to"],
        [None, 1001, 4.9, 52.35, 1.234, dt.time(7), dt.timedelta(hours=24)],
        [None, "007", "4,91", 52.36, "2,5", "7.30", dt.time(16, 45)],
    ]
    path = save_xlsx(tmp_path / "bins.xlsx", notes=[["Read me"], ["Source", "the city"]], bins=rows)
    table = read(path, id="id", quantity="kg", opens="from", closes="to").table
    assert table[["site_id", "quantity", "opens", "closes"]].to_numpy().tolist() == [
        ["1001", 1.234, 420, 1440],
        ["007", 2.5, 450, 1005],
    ]


def test_several_sheets_need_an_option(tmp_path):
    header = ["lon", "lat"]
    path = save_xlsx(tmp_path / "b.xlsx", Glass=[header, [4, 52]], Paper=[header, [5, 52]])
    with pytest.raises(InputError, match=r'"Glass", "Paper".*--layer'):
        read(path)
    assert read(path, layer="paper").table.geometry.x[0] == 5


def test_own_fields_become_numbers_only_where_nothing_is_lost(save):
    fields = read(save("zip,kg,code,lon,lat\n0123,5,1.10,4.9,52.3\n4567,7.5,,4.9,52.3\n")).fields
    assert fields.iloc[0].tolist() == ["0123", 5, "1.10", 4.9, 52.3]


def test_what_exports_and_pasting_leave_in_a_table(save, caplog):
    content = (
        "```csv\nname,lon,lat,kg\nMüßiggängerstraße Süd\0\0,4.9,52.3,NULL\nCaf?,4.9,52.3,5\n```\n"
    )
    path = save(content.encode().replace(b"?", b"\xe9"))
    sites = read(path, quantity="kg")
    assert sites.fields["name"].tolist() == ["Müßiggängerstraße Süd", "Café"]
    assert sites.table["reason"].tolist() == ['no quantity: "kg" is empty', ""]
    assert "not UTF-8 is read as cp1252" in caplog.text


@pytest.mark.parametrize(
    ("last", "rows"), [(",Total,,,30", 2), ("3,Total,9.8,24.6,30", 2), ("3,Total,4.9,12.3,7", 3)]
)
def test_a_last_row_called_total_is_dropped_only_if_it_is_one(save, last, rows):
    path = save(f"id,name,lon,lat,kg\n1,Esso,4.9,12.3,10\n2,Shell,4.9,12.3,20\n{last}\n")
    assert len(read(path).table) == rows
