"""Japan's Building Standard Law."""

EDITIONS = {"BSL:1981": "edition_1981.StoreyShear", "BSL:2000": "edition_2000.LimitStrength"}
