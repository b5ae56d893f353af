"""China's code for the seismic design of buildings."""

EDITIONS = {"GB50011:2010": "edition_2010.Gb2010", "GBJ11:1989": "edition_1989.Gbj1989"}
SPELLINGS = {"GBJ 11-89": "GBJ11:1989"}
