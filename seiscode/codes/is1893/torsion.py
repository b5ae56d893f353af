"""Design eccentricity: where the lateral force is placed on floors that can rotate."""

import numpy as np

from seiscode.codes.interface import Eccentricity
from seiscode.codes.is1893.edition import Edition
from seiscode.structure.model import Floors, Twist
from seiscode.units import Array
from seiscode.working import Table, column

AMPLIFICATION = 1.5
ACCIDENTAL_SHARE = 0.05


def design_eccentricity(
    floors: Floors, twist: Twist, floor_force_kN: Array, edition: Edition
) -> Eccentricity:
    """ed = 1.5 es + 0.05 b and es − 0.05 b, in m from the centre of rigidity.

    The accidental part has one sense on every floor, that of the whole building's twist. Taken
    floor by floor, a small es of changing sign would make the accidental torques cancel.
    """
    static = twist.eccentricity_m
    overall = float(floor_force_kN @ static) / float(floor_force_kN @ twist.width_m)
    accidental = ACCIDENTAL_SHARE * twist.width_m * (-1 if overall < -1e-9 else 1)
    cases = {
        "1.5 es + 0.05 b": AMPLIFICATION * static + accidental,
        "es − 0.05 b": static - accidental,
    }
    note = (
        "es runs from the centre of rigidity to the centre of mass, positive along the other axis; "
        "b is the floor's size across the force, and 0.05 b takes the sense of the building's own "
        "twist. ed,1 = 1.5 es + 0.05 b and ed,2 = es − 0.05 b. The model already holds es, so the "
        "force is moved by ed − es from the centre of mass; in the modal method, in every mode."
    )
    table = Table(
        "Design eccentricity",
        (
            column("Floor", floors.names),
            column("e_s", static, "m", 3),
            column("b", twist.width_m, "m", 2),
            *(column(f"e_d,{n}", case, "m", 3) for n, case in enumerate(cases.values(), 1)),
            column("Q_i", floor_force_kN, "kN", 1),
            *(
                column(f"Q_i × e_d,{n}", floor_force_kN * case, "kN·m", 1)
                for n, case in enumerate(cases.values(), 1)
            ),
        ),
        note + (" No element takes less than with ed = 0." if edition.keeps_direct_shear else ""),
        edition.clauses["eccentricity"],
    )
    if edition.keeps_direct_shear:
        cases["no twist"] = np.zeros_like(static)
    return Eccentricity(tuple(cases), np.array(list(cases.values())) - static, table)
