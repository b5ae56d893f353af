"""Parapets, tanks, balconies and other parts that stand out of the building."""

from seiscode.codes.is1893.checks.context import Context
from seiscode.codes.is1893.declarations import Projection
from seiscode.formula import named
from seiscode.working import Check, Clause, Step

AMPLIFICATION = 5


def projection_force(name: str, weight_kN: float, coefficient: Step, clause: Clause) -> Step:
    """Five times Ah on a vertical projection, or Av on a horizontal one."""
    force = AMPLIFICATION * coefficient * named("W_p", weight_kN)
    note = "For the part and its fixing only."
    return Step("F", force, "kN", title=f"Force on {name}", clause=clause, note=note)


def projection_moment(part: Projection, force: Step) -> Step:
    """At the fixing. A horizontal projection also carries its own weight."""
    load = force + named("W_p", part.weight_kN) if part.kind == "horizontal" else force
    title = f"Moment at the fixing of {part.name}"
    return Step("M", load * named("a", part.lever_arm_m), "kN·m", title=title, clause=force.clause)


def projections(context: Context, av: Step) -> tuple[list[Check], list[Step]]:
    rule = context.rule("projections", "Parapets, balconies and roof items")
    ah = max((shear.ah for shear in context.shears.values()), key=lambda step: step.value)
    checks, steps = [], []
    for part in context.building.projections:
        coefficient = ah if part.kind == "vertical" else av
        force = projection_force(part.name, part.weight_kN, coefficient, rule.clause)
        moment = projection_moment(part, force)
        steps += [force, moment]
        finding = (
            f"{part.name} takes {force.value:.2f} kN, and {moment.value:.2f} kN·m at its fixing."
        )
        if part.moment_capacity_kNm is None:
            needed = "Needs its moment capacity (moment_capacity_kNm)."
            checks.append(rule.says("not_checked", f"{finding} {needed}"))
        else:
            capacity, remedy = part.moment_capacity_kNm, "Strengthen the fixing."
            checks.append(rule.limit(moment.value, "max", capacity, finding, remedy, "kN·m"))
    listed_kN = {part.name.casefold(): part.weight_kN for part in context.building.projections}
    for item in context.assembly.survey.roof_items:
        if listed_kN.get(item.name.casefold(), 0) < item.weight_kN:
            force = projection_force(item.name, item.weight_kN, ah, rule.clause)
            steps.append(force)
            message = (
                f"{item.name} takes {force.value:.2f} kN. Needs a row of the same name among the "
                "projections, with its full weight, lever arm and moment capacity."
            )
            checks.append(rule.says("not_checked", message))
    declared = context.building.declared.projections
    return checks or [rule.none_listed(declared, "projections", "projecting parts")], steps
