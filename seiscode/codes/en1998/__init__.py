"""Eurocode 8."""

EDITIONS = {"EN1998-1:2004": "edition_2004.Eurocode8"}
