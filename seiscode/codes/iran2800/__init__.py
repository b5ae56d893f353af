"""Standard 2800, Iran."""

EDITIONS = {
    "IRAN2800:2014": "edition_2014.FourthEdition",
    "IRAN2800:1999": "edition_1999.SecondEdition",
}
