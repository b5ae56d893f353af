"""The response spectrum method as a hand calculation: one mode in full, then the combination."""

import math

from seiscode.codes.interface import DesignSpectrum, ModalRules
from seiscode.codes.outcome import ModalResult
from seiscode.formula import Quantity, computed_as, named, root
from seiscode.structure.model import Floors
from seiscode.working import Step


def participation_factor(moved: Quantity, generalised: Quantity) -> Quantity:
    """From L = Σ W φ and N = Σ W φ²."""
    return moved / generalised


def modal_force(
    ah: Quantity, shape: Quantity, participation: Quantity, weight: Quantity
) -> Quantity:
    """On one floor in one mode, in kN."""
    return ah * shape * participation * weight


def modal_working(
    modal: ModalResult, floors: Floors, spectrum: DesignSpectrum, rules: ModalRules
) -> tuple[Step, ...]:
    mode = modal.fundamental_mode
    first = _one_mode(mode, modal, floors, spectrum, rules) if mode < modal.modes_used else ()
    rigid = f"{rules.cutoff_hz:g} Hz" if math.isfinite(rules.cutoff_hz) else "zero period"
    mass = named("r_m", modal.missing_mass_ratio)
    shear = named("A_m", modal.ah[-1]) * mass * named("W", floors.total_weight_kN)
    found = computed_as(shear, modal.peak_actions.storey_shear_kN[0, -1])
    title = "Base shear of the missing mass"
    note = f"The mass in no mode used, at the coefficient for {rigid}."
    missing = Step("V_m", found, "kN", title=title, clause=rules.modes_clause, note=note)
    shown = (missing,) if modal.modes_used < len(modal.period_s) else ()
    return (*first, *shown, _combined(modal, missing, rules))


def _one_mode(
    mode: int, modal: ModalResult, floors: Floors, spectrum: DesignSpectrum, rules: ModalRules
) -> tuple[Step, ...]:
    k, clause = mode + 1, rules.forces_clause
    moved = named("L", float(floors.weight_kN @ modal.shapes[:, mode]))
    generalised = named("N", modal.generalised_weight_kN[mode])
    participation = Step(
        f"P_{k}",
        participation_factor(moved, generalised),
        title=f"Participation factor of mode {k}",
        clause=clause,
        note="L = Σ W φ and N = Σ W φ², from the table of modes.",
    )
    title = f"Modal weight of mode {k}"
    weight = Step(f"W_{k}", moved**2 / generalised, "kN", title=title, clause=clause)
    *before, ah = spectrum.working(float(modal.period_s[mode]))
    ah = ah.renamed(f"A_{k}", f"{ah.title} of mode {k}")
    shape, top = named("phi_n", modal.shapes[-1, mode]), named("W_n", floors.weight_kN[-1])
    force, title = modal_force(ah, shape, participation, top), f"Force on the top floor in mode {k}"
    roof = Step(f"Q_n,{k}", force, "kN", title=title, clause=clause)
    base = Step(f"V_{k}", ah * weight, "kN", title=f"Base shear in mode {k}", clause=clause)
    return (participation, weight, *before, ah, roof, base)


def _combined(modal: ModalResult, missing: Step, rules: ModalRules) -> Step:
    shears = modal.peak_actions.storey_shear_kN[0, :-1]
    squares = float(shears @ shears)
    if rules.combination == "abs":
        found = named("S", abs(shears).sum())
        note = "S is the sum of the modal base shears, without their signs."
    elif rules.combination == "cqc":
        cross = float(shears @ modal.combination.correlation @ shears) - squares
        found = named("S", squares) + named("C", cross)
        note = "S = Σ Vk², and C = Σ ρjk Vj Vk over every ordered pair of different modes."
    else:
        groups = [abs(shears[[k - 1 for k in group]]) for group in modal.close_groups]
        close = sum(float(group.sum() ** 2 - group @ group) for group in groups)
        found = named("S", squares + close)
        note = "S = Σ Vk², each run of closely spaced modes being first added without signs."
    if modal.modes_used < len(modal.period_s):
        found += missing if rules.combination == "abs" else missing**2
    found = found if rules.combination == "abs" else root(found)
    title = f"Base shear of all modes, by {rules.combination.upper()}"
    return Step("V_modal", found, "kN", title=title, clause=rules.combination_clause, note=note)
