"""The Uniform Building Code, United States."""

EDITIONS = {"UBC:1997": "edition_1997.Ubc1997"}
SPELLINGS = {"UBC 97": "UBC:1997"}
