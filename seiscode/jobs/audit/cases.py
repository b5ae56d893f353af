"""Which of a model's load cases are the design earthquake."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from seiscode.building.reported import Case, Chosen, Method, Modes, ReportedModel, SeismicCases
from seiscode.errors import InputError, Problem, gather, suggest
from seiscode.jobs.audit.options import CaseOptions
from seiscode.jobs.refusals import refusal
from seiscode.units import DIRECTIONS, Direction, across

METHODS: tuple[Method, ...] = ("static", "spectrum")
NO_CASE = "none"
Named = Mapping[tuple[Method, Direction], Sequence[str]]

_ECCENTRIC = r"(?:[pn]|pos|neg|plus|minus|[pn]?e|ecc\w*)"
_SEISMIC = re.compile(
    rf"(?:e|el|q|s|sp|ss|sd|rs|rsa|rsp)[xy]{_ECCENTRIC}?|el|rs|rsa"
    r"|(?:eq(?!ui)|spec(?!ial)|seis|sism|earthq|quake|resp|dyn)\w*"
)
_NOT_SEISMIC = re.compile(
    rf"d|l|dl|ll|sdl|sidl|sw|ff|w|wl|th|w[lx-y]?[xy]{_ECCENTRIC}?"
    r"|(?:dead|live|self|wind|gust|push|mod[ae]|comb|env|temp|snow|notion|soil)\w*"
    r"|uls|sls|dcon|dstl|udcon|udstl|dwal|dslb"
)
_FACTOR = re.compile(r"\d[.,]\d+\s*[*x×(]?\s*(?!e$|ecc)[a-z]|[*x×]\s*\d[.,]\d")
_NOTHING_kN, _NO_DRIFT = 1e-3, 1e-9
# A case is along the direction in which it does this many times more than in the other.
_CLEARLY_ALONG = 1.5
_SAME_SHEAR_WITHIN = 0.02
_MOST_LISTED = 12


def named_cases(options: CaseOptions) -> Named:
    return {(m, d): getattr(options, f"{m}_{d}") for m in METHODS for d in DIRECTIONS}


def choose_cases(model: ReportedModel, named: Named) -> Chosen:
    """Raises `InputError`, with the candidates, wherever the export leaves room for doubt."""
    problems: list[Problem] = []
    taken = {name.casefold() for names in named.values() for name in names}
    chosen = {}
    for method in METHODS:
        for d in DIRECTIONS:
            if names := named.get((method, d)):
                found = gather(problems, _as_named, model, method, d, names)
            else:
                found = gather(problems, _recognised, model, method, d, taken)
            if found:
                chosen[method, d] = found
    if problems:
        raise InputError(*problems)
    return chosen


def choose_modes(model: ReportedModel, name: str | None) -> Modes | None:
    by_folded = {known.casefold(): modes for known, modes in model.modes.items()}
    if name and name.casefold() in by_folded:
        return by_folded[name.casefold()]
    if name or len(by_folded) > 1:
        lead = f'there is no modal case "{name}"' if name else "name the modal case to take"
        raise refusal("modal_case", f"{lead}. The export has: {', '.join(model.modes) or 'none'}.")
    return next(iter(by_folded.values()), None)


def case_warnings(cases: Chosen) -> Iterator[str]:
    taken = [case for found in cases.values() for case in found.cases]
    if not taken:
        yield "No seismic case was found, so nothing that needs one is checked."
    for case in taken:
        if doubt := why_not_seismic(case):
            yield f'"{case.name}" is taken as you named it, although {doubt}.'


def why_not_seismic(case: Case) -> str:
    """Empty if nothing speaks against it."""
    sway = _sway(case)
    if case.method is None:
        return f"it is {case.kind}"
    if (case.vertical_kN or 0) > max(*case.base_shear_kN.values(), 0, _NOTHING_kN):
        return "its load is mainly vertical"
    if sway is not None and not any(sway.values()):
        return "it has no lateral load"
    if case.kind_is_stated and case.method == "spectrum":
        return ""
    if _names_another_load(case):
        return "its name is that of another load, or of a combination"
    is_sum = "+" in case.name and len(_directions_in_name(case)) > 1
    if is_sum or _FACTOR.search(case.name.casefold()):
        return "its name is that of a factored combination"
    return ""


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", name.casefold())


def _names_another_load(case: Case) -> bool:
    return any(_NOT_SEISMIC.fullmatch(word) for word in _words(case.name))


def _sounds_seismic(case: Case) -> bool:
    is_spectrum = case.kind_is_stated and case.method == "spectrum"
    return is_spectrum or any(_SEISMIC.fullmatch(word) for word in _words(case.name))


def _directions_in_name(case: Case) -> set[Direction]:
    words = [word for word in _words(case.name) if _SEISMIC.fullmatch(word) or len(word) == 1]
    return {d for d in DIRECTIONS if any(re.search(f"{d}{_ECCENTRIC}?$", w) for w in words)}


def _sway(case: Case) -> dict[Direction, float] | None:
    """How much the case does each way: by base shear, or else by drift, if either is known."""
    if case.base_shear_kN:
        shears = {d: case.base_shear_kN.get(d, 0.0) for d in DIRECTIONS}
        return {d: shear if shear > _NOTHING_kN else 0.0 for d, shear in shears.items()}
    drifts = {d: case.by_storey.get(("drift", d)) for d in DIRECTIONS}
    if all(drift is None for drift in drifts.values()):
        return None
    largest = {d: 0.0 if v is None else float(np.nanmax(v)) for d, v in drifts.items()}
    return {d: drift if drift > _NO_DRIFT else 0.0 for d, drift in largest.items()}


def _may_act_along(case: Case, direction: Direction) -> bool:
    if (sway := _sway(case)) is not None:
        return sway[direction] > sway[across(direction)] / _CLEARLY_ALONG
    has_rows = any(d == direction for _, d in case.by_storey)
    return has_rows and _directions_in_name(case) != {across(direction)}


def _is_surely_along(case: Case, direction: Direction) -> bool:
    """Neither the name nor the results may point the other way, and one must point this way."""
    named = _directions_in_name(case)
    if across(direction) in named:
        return False
    return direction in named or not _may_act_along(case, across(direction))


def _recognised(
    model: ReportedModel, method: Method, direction: Direction, taken: set[str]
) -> SeismicCases:
    possible = [
        case
        for case in model.cases
        if case.method == method and _may_act_along(case, direction) and not why_not_seismic(case)
    ]
    # A case that the user has placed is no candidate elsewhere, unless it has a step for each way.
    possible = [c for c in possible if c.name.casefold() not in taken or c.step.isdecimal()]
    named_other_way = [c for c in possible if _directions_in_name(c) == {across(direction)}]
    possible = [
        c for c in possible if not (c in named_other_way and _may_act_along(c, across(direction)))
    ]
    if not possible:
        return SeismicCases(direction, method, (), "None was found.")
    likely = [case for case in possible if _sounds_seismic(case)]
    if not likely:
        doubt = "no name says that the case is seismic"
    elif not all(_is_surely_along(case, direction) for case in likely):
        doubt = "name and results do not agree on one direction"
    elif not _are_one_load(likely, direction):
        doubt = "more than one case fits"
    else:
        by = "base shear" if likely[0].base_shear_kN else "drift" if _sway(likely[0]) else "rows"
        what = "type" if likely[0].kind_is_stated and method == "spectrum" else "name"
        reason = f"Found by its {what}, and its {by} along {direction.upper()}."
        return SeismicCases(direction, method, tuple(likely), reason)
    shown = list(dict.fromkeys(_described(case, direction) for case in likely or possible))
    more = f" and {len(shown) - _MOST_LISTED} more" if len(shown) > _MOST_LISTED else ""
    cause = (
        f"name the {method} seismic case along {direction.upper()}, or give {NO_CASE}: {doubt}. "
        f"Candidates: {', '.join(shown[:_MOST_LISTED])}{more}."
    )
    raise refusal(f"{method}_{direction}", cause)


def _described(case: Case, direction: Direction) -> str:
    shear = case.base_shear_kN.get(direction)
    return f'"{case.name}"' + ("" if shear is None else f" ({shear:.1f} kN)")


def _are_one_load(cases: Sequence[Case], direction: Direction) -> bool:
    """Whether they are one force at several eccentricities."""
    shears = [case.base_shear_kN.get(direction) for case in cases]
    if all(known := [shear or 0.0 for shear in shears]):
        return math.isclose(min(known), max(known), rel_tol=_SAME_SHEAR_WITHIN)
    stems = {re.sub(f"(?<=[xy]){_ECCENTRIC}$", "", "".join(_words(c.name))) for c in cases}
    return len(stems) == 1 and len({re.sub(r"\D", "", case.name) for case in cases}) == 1


def _as_named(
    model: ReportedModel, method: Method, direction: Direction, names: Sequence[str]
) -> SeismicCases:
    refuse = partial(refusal, f"{method}_{direction}")
    cases: list[Case] = []
    for name in names:
        wanted = " ".join(name.casefold().split())
        steps = [
            case
            for case in model.cases
            if wanted in (case.name.casefold(), f"{case.name} {case.step}".casefold())
        ]
        if not steps and wanted == NO_CASE and len(names) == 1:
            return SeismicCases(direction, method, (), "None, as asked.")
        if not steps:
            known = [case.name for case in model.cases]
            raise refuse(f'there is no case "{name}". {suggest(name, known) if known else ""}')
        # Where no type is stated, an envelope may be of eccentricities, or a scaled spectrum.
        may_be = steps[0].step and not (steps[0].kind_is_stated or _names_another_load(steps[0]))
        if steps[0].method != method and not (may_be and steps[0].method is None):
            raise refuse(f'"{name}" is {steps[0].kind}, not an unfactored {method} case.')
        acting = [
            case
            for case in steps
            if _may_act_along(case, direction) or (_sway(case) is None and len(steps) == 1)
        ]
        if not acting:
            raise refuse(f'the results of "{name}" show that it is not along {direction.upper()}.')
        cases += acting
    return SeismicCases(direction, method, tuple(dict.fromkeys(cases)), "Named by you.")
