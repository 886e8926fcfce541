import pytest

from mprp_gis.layers import read_rounds
from mprp_gis.layers.values.days import Calendar
from mprp_gis.support.errors import InputError
from tests.layers.samples import bins


def test_a_table_is_put_in_driving_order(save, caplog):
    stops = read_rounds(save("Truck;Order;Site ID\n10;1;007\n2;10;'=b\n2;9;c\n;;d\n2;11;\n"))
    assert stops[["vehicle", "seq", "site_id", "row"]].to_numpy().tolist() == [
        ["2", 9, "c", 3],
        ["2", 10, "'=b", 2],
        ["2", 11, "", 5],
        ["10", 1, "007", 1],
    ]
    assert set(stops["kind"]) == {"site"}
    assert stops[["time", "quantity", "lon", "lat"]].isna().all(axis=None)
    assert "row 4: no vehicle" in caplog.text


@pytest.mark.parametrize("name", ["stops.geojson", "plan.gpkg"])
def test_a_plans_layers(tmp_path, name):
    layer = bins(
        vehicle=["1"] * 3,
        seq=[0, 1, 2],
        kind=["depot", "site", "tip"],
        site_id=[None, 14, None],
        time=["23:00:00", "23:30:30", "24:10:00"],
        quantity=[0, 1.234, 0],
    )
    layer.to_file(tmp_path / "stops.geojson")
    for title in ("skipped", "stops"):
        layer.to_crs(28992).to_file(tmp_path / "plan.gpkg", layer=title)
    stops = read_rounds(tmp_path / name)
    assert stops["site_id"].tolist() == ["", "14", ""]
    assert stops["time"].tolist() == [1380, 1410.5, 1450]
    assert stops["quantity"][1] == 1.234
    assert stops["lon"][2] == pytest.approx(4.902)


def test_our_positions_come_before_the_sites_own(save):
    header = "vehicle,seq,kind,site_id,Länge,Breite,lon,lat\n"
    rows = "1,1,site,a,4.90001,52.3,4.9,52.3\n1,2,site,b,4.8,52.3,4.8,52.3\n1,3,tip,,,,4.7,52.4\n"
    assert read_rounds(save(header + rows))["lon"].tolist() == [4.9, 4.8, 4.7]


def test_an_empty_plan(save):
    path = save('{"type": "FeatureCollection", "features": []}', "stops.geojson")
    assert read_rounds(path).empty


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("vehicle,site_id\n1,a\n", 'no field "seq"'),
        ("vehicle,seq,site_id,day\n1,1,a,1\n1,1,b,2\n", "several days.*Give --days"),
        ("vehicle,seq,site_id\n,1,a\n", '"vehicle" is empty'),
        ("vehicle,seq,site_id,kind\n1,1,a,lunch\n", "no kind of stop"),
    ],
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=message):
        read_rounds(save(content))


def test_the_days_of_a_week(save):
    table = "vehicle,seq,site_id,day\n1,1,a,We\n1,1,b,2\n"
    assert read_rounds(save(table), Calendar(7))[["site_id", "day"]].to_numpy().tolist() == [
        ["b", 1],
        ["a", 2],
    ]
    with pytest.raises(InputError, match=r"row 1.*not one day.*from 1 to 2"):
        read_rounds(save(table), Calendar(2))
