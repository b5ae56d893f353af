"""ASCE/SEI 7, United States."""

EDITIONS = {"ASCE7:2022": "edition_2022.Asce722", "ASCE7:2016": "edition_2016.Asce716"}
SPELLINGS = {"ASCE 7-22": "ASCE7:2022", "ASCE 7-16": "ASCE7:2016"}
