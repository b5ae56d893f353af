"""The National Building Code of Canada."""

EDITIONS = {"NBCC:1995": "edition_1995.Nbcc1995"}
SPELLINGS = {"NBC 1995": "NBCC:1995"}
