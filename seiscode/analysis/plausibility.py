"""A warning for weights that are valid numbers but probably in the wrong unit."""

from collections.abc import Iterator
from math import prod

from seiscode.structure.assembly import Assembly

# Real floors weigh from about 2 kN/m² (a light roof) to 40 (a transfer slab).
_USUAL_kN_PER_M2 = (0.5, 100.0)
_LIGHTEST_FLOOR_kN = 10.0


def doubtful_weight(assembly: Assembly) -> Iterator[str]:
    floor_kN = assembly.floors.total_weight_kN / len(assembly.floors)
    advice = "Check the weights, their unit and their decimal mark."
    if len(assembly.plan_m) == 2:
        load = floor_kN / prod(assembly.plan_m.values())
        if not _USUAL_kN_PER_M2[0] <= load <= _USUAL_kN_PER_M2[1]:
            yield f"The average floor weighs {load:.3g} kN per m² of the plan. {advice}"
    elif floor_kN < _LIGHTEST_FLOOR_kN:
        yield f"The average floor weighs only {floor_kN:.3g} kN. {advice}"
