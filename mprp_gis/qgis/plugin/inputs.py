"""One input of an algorithm's form, as mprp-gis describes it when it writes the plugin."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

FORMS_FILE = "forms.json"

Kind = Literal[
    "sites",
    "streets",
    "table",
    "rounds",
    "place",
    "field",
    "field or value",
    "number",
    "integer",
    "switch",
    "choice",
    "text",
    "file",
    "folder",
]
LAYER_KINDS = ("sites", "streets", "table", "rounds")


@dataclass(frozen=True)
class Input:
    """A parameter, and the `flag` that it becomes; the sites have none.

    Fields are those of the input named `parent`. An input that `stands_for` another is a second
    way to give the same option, such as a layer in place of a point.
    """

    name: str
    kind: Kind
    label: str
    help: str
    flag: str = ""
    many: bool = False
    choices: list[str] = field(default_factory=list)
    parent: str = ""
    stands_for: str = ""
    optional: bool = True
    advanced: bool = False


def form_of(algorithm: str) -> list[Input]:
    """Return the inputs of an algorithm, in the order of its form."""
    forms = json.loads(Path(__file__).with_name(FORMS_FILE).read_text(encoding="utf-8"))
    return [Input(**entry) for entry in forms[algorithm]]
