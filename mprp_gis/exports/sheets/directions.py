"""A manoeuvre in words."""

from mprp_gis.travel.base import Manoeuvre

# What to do, and the word that joins it to the name of the street.
_WORDS = {
    "depart": ("Set off", "along"),
    "straight": ("Go straight on", "into"),
    "slight left": ("Bear left", "onto"),
    "slight right": ("Bear right", "onto"),
    "left": ("Turn left", "onto"),
    "right": ("Turn right", "onto"),
    "sharp left": ("Turn sharp left", "onto"),
    "sharp right": ("Turn sharp right", "onto"),
    "u-turn": ("Turn round", "in"),
    "roundabout": ("Leave the roundabout", "onto"),
    "ferry": ("Take the ferry", "–"),
}


def instruction(manoeuvre: Manoeuvre) -> str:
    """Say what to do, in words that the street's name follows if it has one."""
    deed, link = _WORDS[manoeuvre.turn]
    if manoeuvre.turn == "roundabout" and manoeuvre.exit:
        deed = f"At the roundabout take exit {manoeuvre.exit}"
    return f"{deed} {link}" if manoeuvre.street else deed


def distance(metres: float) -> str:
    """Write a distance as finely as a driver can judge it, and one of a few paces not at all."""
    if metres <= 5:
        return ""
    return f"{round(metres, -1):.0f}\xa0m" if metres < 995 else f"{metres / 1000:,.1f}\xa0km"
