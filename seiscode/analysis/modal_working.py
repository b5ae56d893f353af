"""The response spectrum method as a hand calculation: one mode in full, then the combination."""

import math

from seiscode.codes.interface import DesignSpectrum, ModalRules
from seiscode.codes.outcome import ModalResult
from seiscode.structure.model import Floors
from seiscode.working import Step


def modal_working(
    modal: ModalResult, floors: Floors, spectrum: DesignSpectrum, rules: ModalRules
) -> tuple[Step, ...]:
    mode = modal.fundamental_mode
    first = _one_mode(mode, modal, floors, spectrum, rules) if mode < modal.modes_used else ()
    rigid = f"{rules.cutoff_hz:g} Hz" if math.isfinite(rules.cutoff_hz) else "zero period"
    missing = Step(
        "V_m",
        modal.peak_actions.storey_shear_kN[0, -1],
        "kN",
        title="Base shear of the missing mass",
        clause=rules.modes_clause,
        formula="{A_m} × {r_m} × {W}",
        note=f"The mass in no mode used, at the coefficient for {rigid}.",
        A_m=modal.ah[-1],
        r_m=modal.missing_mass_ratio,
        W=floors.total_weight_kN,
    )
    shown = (missing,) if modal.modes_used < len(modal.period_s) else ()
    return (*first, *shown, _combined(modal, missing, rules))


def _one_mode(
    mode: int, modal: ModalResult, floors: Floors, spectrum: DesignSpectrum, rules: ModalRules
) -> tuple[Step, ...]:
    k, clause = mode + 1, rules.forces_clause
    moved = float(floors.weight_kN @ modal.shapes[:, mode])
    generalised = float(modal.generalised_weight_kN[mode])
    participation = Step(
        f"P_{k}",
        modal.participation[mode],
        title=f"Participation factor of mode {k}",
        clause=clause,
        formula="{L} / {N}",
        note="L = Σ W φ and N = Σ W φ², from the table of modes.",
        L=moved,
        N=generalised,
    )
    weight = Step(
        f"W_{k}",
        modal.mass_ratio[mode] * floors.total_weight_kN,
        "kN",
        title=f"Modal weight of mode {k}",
        clause=clause,
        formula="{L}^2 / {N}",
        L=moved,
        N=generalised,
    )
    *before, ah = spectrum.working(float(modal.period_s[mode]))
    ah = ah.renamed(f"A_{k}", f"{ah.title} of mode {k}")
    roof = Step(
        f"Q_n,{k}",
        modal.peak_actions.floor_force_kN[-1, mode],
        "kN",
        title=f"Force on the top floor in mode {k}",
        clause=clause,
        formula="{A} × {phi_n} × {P} × {W_n}",
        A=ah,
        phi_n=modal.shapes[-1, mode],
        P=participation,
        W_n=floors.weight_kN[-1],
    )
    base = Step(
        f"V_{k}",
        modal.peak_actions.storey_shear_kN[0, mode],
        "kN",
        title=f"Base shear in mode {k}",
        clause=clause,
        formula="{A} × {W}",
        A=ah,
        W=weight,
    )
    return (participation, weight, *before, ah, roof, base)


def _combined(modal: ModalResult, missing: Step, rules: ModalRules) -> Step:
    shears = modal.peak_actions.storey_shear_kN[0, :-1]
    squares = float(shears @ shears)
    if rules.combination == "abs":
        formula, numbers = "{S}", {"S": float(abs(shears).sum())}
        note = "S is the sum of the modal base shears, without their signs."
    elif rules.combination == "cqc":
        cross = float(shears @ modal.correlation @ shears) - squares
        formula, numbers = "{S} + {C}", {"S": squares, "C": cross}
        note = "S = Σ Vk², and C = Σ ρjk Vj Vk over every ordered pair of different modes."
    else:
        groups = [abs(shears[[k - 1 for k in group]]) for group in modal.close_groups]
        close = sum(float(group.sum() ** 2 - group @ group) for group in groups)
        formula, numbers = "{S}", {"S": squares + close}
        note = "S = Σ Vk², each run of closely spaced modes being first added without signs."
    if modal.modes_used < len(modal.period_s):
        formula += " + {V_m}" if rules.combination == "abs" else " + {V_m}^2"
        numbers["V_m"] = missing.value
    return Step(
        "V_modal",
        modal.unscaled_base_shear_kN,
        "kN",
        title=f"Base shear of all modes, by {rules.combination.upper()}",
        clause=rules.combination_clause,
        formula=formula if rules.combination == "abs" else f"√({formula})",
        note=note,
        **numbers,
    )
