"""Small inputs from which the routes' example requests are made."""

_STOREY = {"repeat": 6, "height_m": 3.5, "weight_kN": 2576}
_STOREY |= {f"stiffness_{d}_kN_per_m": 586926 for d in "xy"} | {"strength_x_kN": 2000}
OFFICE = {
    "name": "Office, Delhi",
    "site": {"zone": "IV", "soil": "rock"},
    "structure": {"system": "rc_smrf", "importance": 1.0, "period_formula": "rc_frame"},
    "storeys": [_STOREY],
}
PULSE = {
    "record": {"name": "pulse.txt", "text": "0\n0.1\n0.2\n0.1\n0\n-0.1\n-0.2\n-0.1\n0\n0\n"},
    "dt_s": 0.05,
    "units": "g",
}
