"""NBC 105, Nepal."""

EDITIONS = {"NBC105:2020": "edition_2020.Nbc2020"}
