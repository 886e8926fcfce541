import pandas as pd
import pytest

from mprp_gis.exports.titles import place_title, site_labels


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ({"kg": [4], "Adresse": ["Ring 1 "], "NAME": ["Café"]}, "Café, Ring 1"),
        ({"name": [None], "addr:street": ["Ring"]}, "Ring"),
        ({"name": ["Bin"] * 50, "STRASSE": [f"Ring {n}" for n in range(50)]}, "Ring 0"),
        ({"kg": [4]}, ""),
    ],
)
def test_a_site_is_called_by_its_name_and_address(fields, label):
    assert site_labels(pd.DataFrame(fields), list(fields))[0] == label


@pytest.mark.parametrize(
    ("kind", "name", "title"),
    [
        ("depot", "depot", "Depot"),
        ("tip", "Harbour", "Tip: Harbour"),
        ("tip", "North tip", "North tip"),
        ("break", "", "Break"),
    ],
)
def test_a_place_says_its_kind_once(kind, name, title):
    assert place_title(kind, name) == title


def test_the_label_that_the_user_chose_comes_before_any_guess():
    table = pd.DataFrame({"label": ["Gate 4"], "name": ["Café"], "street_2": ["Ring 1"]})
    assert site_labels(table, ["name", "street_2"]) == ["Gate 4"]
    assert site_labels(table.drop(columns="label"), ["name", "street_2"]) == ["Café, Ring 1"]
