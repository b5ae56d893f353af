"""The building regulations of Mexico's Federal District."""

EDITIONS = {"RCDF:1993": "edition_1993.Rcdf1993"}
SPELLINGS = {"Mexico 1993": "RCDF:1993"}
