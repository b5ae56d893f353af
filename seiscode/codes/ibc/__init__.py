"""The International Building Code, United States."""

EDITIONS = {"IBC:2000": "edition_2000.Ibc2000"}
