"""Zones of the towns in Annex E. The two editions agree wherever both list a town."""

import re
from dataclasses import dataclass
from functools import cache

from seiscode.codes.site import Zone

# Names after a slash are other spellings.
_TOWNS_BY_ZONE: dict[Zone, str] = {
    "II": (
        "Ajmer, Allahabad/Prayagraj, Aurangabad/Chhatrapati Sambhajinagar, Bangalore/Bengaluru, "
        "Bhilai, Bhopal, Chitradurga, Cuddalore, Gulbarga/Kalaburagi, Hyderabad, Jaipur, "
        "Jamshedpur, Jhansi, Jodhpur, Kota, Kurnool, Madurai, Mysuru/Mysore, Nagarjunasagar, "
        "Nagpur, Pondicherry/Puducherry, Raipur, Ranchi, Rourkela, Sironj, Thanjavur, "
        "Tiruchirappalli, Udaipur, Vishakhapatnam/Visakhapatnam"
    ),
    "III": (
        "Agra, Ahmedabad, Asansol, Bareilly, Belgaum/Belagavi, Bhatinda/Bathinda, Bhubaneswar, "
        "Bijapur/Vijayapura, Bikaner, Bokaro, Burdwan, Calicut/Kozhikode, Chennai, Coimbatore, "
        "Cuttack, Dharampuri/Dharmapuri, Dharwad, Durgapur, Gaya, Goa, Jabalpur, Kakrapara, "
        "Kalpakkam/Kalapakkam, Kanchipuram, Kanpur, Karwar, Kochi, Kolkata, Lucknow, "
        "Mangaluru/Mangalore, Mumbai, Nashik/Nasik, Nellore, Osmanabad/Dharashiv, Panjim/Panaji, "
        "Patiala, Pune, Rajkot, Salem, Solapur, Surat, Tarapur, Thane, Thiruvananthapuram, "
        "Thiruvannamalai/Tiruvannamalai, Vadodara, Varanasi, Vellore, Vijayawada"
    ),
    "IV": (
        "Almora, Ambala, Amritsar, Bahraich, Barauni, Bulandshahr, Chandigarh, Darjeeling, "
        "Dehra Dun/Dehradun, Delhi/New Delhi, Gangtok, Gorakhpur, Ludhiana, Moradabad, "
        "Mungher/Munger/Monghyr, Nainital, Patna, Pilibhit, Roorkee, Shimla/Simla"
    ),
    "V": (
        "Bhuj, Darbhanga, Guwahati, Imphal, Jorhat, Kohima, Mandi, Sadiya, Shillong, Srinagar, "
        "Tezpur"
    ),
}
_DISPUTES = {
    "Kolkata": "a 2021 parliamentary list puts Kolkata in zone IV",
    "Pondicherry": "press reports of 2017 put Puducherry in zone IV or V",
    "Cuddalore": "the first printing of 2002 may have put Cuddalore in zone III",
}


@dataclass(frozen=True)
class Town:
    name: str
    zone: Zone
    dispute: str


@cache
def towns_by_spelling() -> dict[str, Town]:
    towns: dict[str, Town] = {}
    for zone, entries in _TOWNS_BY_ZONE.items():
        for entry in entries.split(", "):
            spellings = entry.split("/")
            town = Town(spellings[0], zone, _DISPUTES.get(spellings[0], ""))
            towns |= dict.fromkeys(spellings, town)
    return dict(sorted(towns.items()))


def find_town(name: str) -> Town | None:
    """By any spelling, in any case; "Bangalore (Bengaluru)" as the annex prints it, too."""
    by_letters = {_letters(spelling): town for spelling, town in towns_by_spelling().items()}
    found = {by_letters.get(_letters(part)) for part in name.split("(")}
    return found.pop() if len(found) == 1 else None


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
