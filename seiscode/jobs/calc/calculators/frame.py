"""A frame under lateral load, by each hand method beside the exact solution."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from seiscode.building.fields import optional
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators import frame_methods as methods
from seiscode.jobs.calc.calculators.frame_methods import INNER_RAISE, Forces, Frame
from seiscode.jobs.calc.inputs import Inputs, Lengths, Modulus, Signeds, Sizes, needed
from seiscode.jobs.calc.sheet import MomentDiagrams, Sheet, SheetBuilder
from seiscode.jobs.refusals import refusal
from seiscode.units import Array
from seiscode.working import Column, Table, column

MOST_STOREYS, MOST_BAYS = 100, 20
_GRID = "One value, one for each {0}, or one for every {1}, {2} by {2} from the bottom."


class Storeys(Inputs):
    storey_heights_m: Lengths = needed("Storey heights", "Bottom to top.")
    floor_loads_kN: Signeds = needed("Floor loads", "One for each floor, bottom to top.")

    def heights_and_loads(self) -> tuple[Array, Array]:
        count = len(self.storey_heights_m)
        if count > MOST_STOREYS:
            raise refusal("storey_heights_m", f"{count} storeys; the limit is {MOST_STOREYS}.")
        loads_kN = self.each("floor_loads_kN", count, "floor", or_one=False)
        if not loads_kN.any():
            raise refusal("floor_loads_kN", "every load is zero.")
        return np.array(self.storey_heights_m), loads_kN


class FrameInputs(Storeys):
    bays_m: Lengths = needed("Bays", "Left to right.")
    column_inertia_m4: Sizes | None = optional(
        "Column inertia (m⁴)", _GRID.format("line", "column", "storey")
    )
    beam_inertia_m4: Sizes | None = optional(
        "Beam inertia (m⁴)", _GRID.format("bay", "beam", "floor")
    )
    column_area_m2: Sizes | None = optional("Column area", "As for column inertia.")
    column_shortening: bool = optional(
        "Column shortening", "In the exact solution. Needs inertias and areas.", False
    )
    modulus_MPa: Modulus | None = optional("Elastic modulus", "With inertias, gives the sway.")
    base_inflection: Annotated[float, Field(ge=0.6, le=0.7)] = optional(
        "Inflection above the base",
        "As a share of the ground storey, in the stiffness-centre method: 0.6 to 0.7.",
        0.6,
    )


class _Method(NamedTuple):
    title: str
    solve: Callable[[Frame, FrameInputs], Forces]
    rule: str
    most_storeys: int = MOST_STOREYS


_METHODS = {
    "portal": _Method(
        "Portal",
        lambda frame, _: methods.portal(frame),
        "Hinges lie at the middle of every member. A column's share of the storey shear V is its "
        "tributary width over the frame's width, and each end moment is its shear × h / 2.",
        25,
    ),
    "portal_equal": _Method(
        "Portal, 1:2:1",
        lambda frame, _: methods.portal(frame, by_width=False),
        "As the portal method, but an inner column takes twice the shear of an outer one.",
        25,
    ),
    "cantilever": _Method(
        "Cantilever",
        lambda frame, _: methods.cantilever(frame),
        "Hinges lie at the middle of every member. A column's axial force is M × A × d / Σ A d², "
        "where d runs from it to the centroid of the column areas A. The rest is statics.",
        35,
    ),
    "factor": _Method(
        "Factor",
        lambda frame, _: methods.factor(frame),
        "With k = I / length, g is the columns' share of Σ k at the joint above, and c = 1 − g (1 "
        "at the base). A column end has the weight C = k × (near c + far c / 2), and a storey's "
        "weights are scaled to total V h. Beams share each joint's moment by k × (near g + far "
        "g / 2).",
    ),
    "zero_moment_point": _Method(
        "Zero moment point",
        lambda frame, _: methods.zero_moment_point(frame),
        "The frame becomes one bay, with kc half the columns' Σ I / h and kb the beams' Σ I / L. "
        "At each floor, (kc + kc above + 6 kb) × t − kc × t below − kc above × t above = (V h + "
        "V h above) / (4 E). "
        "These rotations t put zero moment at S × h, where S = 1/2 + 2 E kc × (t − t below) / "
        f"(V h). Columns share V by I, with inner ones weighted {INNER_RAISE[0]} in the ground "
        f"storey and {INNER_RAISE[1]} above. Beams share each joint's moment by I / L.",
    ),
    "stiffness_centre": _Method(
        "Stiffness centre",
        lambda frame, given: methods.stiffness_centre(frame, given.base_inflection),
        "K is Σ 3 I / L³ over a column's beams, and e runs from it to the centre of K. Its axial "
        "force is M × K × e / Σ K e². Its share s of V goes by kc × (1 − 0.75 kc / Σ k) at its "
        "head. Zero moment lies at S × h, where S / (1 − S) = 1 + kc / (2 Σ kb) above the ground "
        "storey. Beams share each joint's moment by I / L. The axial forces are found apart from "
        "the moments, as if zero moment lay at mid-height. So they do not match the beam shears, "
        "and with the column moments they do not balance the overturning moment.",
    ),
}
_QUANTITIES: dict[str, tuple[str, Callable[[Forces], Array]]] = {
    "column_shear_kN": ("Column shear", lambda f: f.column_shear_kN),
    "column_axial_kN": ("Column axial force", lambda f: f.column_axial_kN),
    "column_foot_moment_kNm": ("Moment at a column's foot", lambda f: f.moments.foot),
    "column_head_moment_kNm": ("Moment at a column's head", lambda f: f.moments.head),
    "beam_left_moment_kNm": ("Moment at a beam's left end", lambda f: f.moments.left),
    "beam_right_moment_kNm": ("Moment at a beam's right end", lambda f: f.moments.right),
    "beam_shear_kN": ("Beam shear", lambda f: f.beam_shear_kN),
}
_ERRORS: dict[str, Callable[[Forces], Array]] = {
    "column_shear": lambda f: f.column_shear_kN,
    "column_axial": lambda f: f.column_axial_kN,
    "column_moment": lambda f: np.stack([f.moments.foot, f.moments.head]),
    "beam_moment": lambda f: np.stack([f.moments.left, f.moments.right]),
}


def frame(given: FrameInputs) -> Sheet:
    sheet, model = SheetBuilder(given), _frame(given)
    exact, sway = methods.exact(model, shortening=given.column_shortening)
    _loads(sheet, model)
    _members(sheet, given, model)
    found: dict[str, Forces] = {}
    errors = {}
    for key, method in _METHODS.items():
        if len(sway) > method.most_storeys:
            reason = f"It holds for up to {method.most_storeys} storeys, not {len(sway)}."
            sheet.values[key] = {"applies": False, "reason": reason}
            sheet.warnings.append(f'The method "{method.title}" does not apply. {reason}')
            continue
        forces = found[method.title] = method.solve(model, given)
        error = errors[method.title] = {
            name: float(100 * np.abs(of(forces) - of(exact)).max() / np.abs(of(exact)).max())
            for name, of in _ERRORS.items()
        }
        sheet.values[key] = {"applies": True, **_results(forces), "error_percent": error}
        sheet.topic(method.title, method.rule, _table(f"{method.title}: working", forces.working))
    found["Exact"] = exact
    sheet.values["exact"] = {"applies": True, **_results(exact)}
    sheet.topic("Member forces", *_comparisons(found))
    sheet.headline += [_ground_shears(found), _error_table(errors)]
    if given.modulus_MPa:
        sway_m = sheet.values["exact"]["sway_m"] = sway / (1000 * given.modulus_MPa)
        sheet.topic("Sway", _table("Exact sway", {"Sway (mm)": 1000 * sway_m}))
    sheet.assumptions += _assumptions(given)
    caption = "Bending moments (kN·m) {}, on the tension side. Beams have their own scale."
    by_hand = {title: forces.moments for title, forces in found.items() if forces is not exact}
    shown = {"of the exact solution": {"Exact": exact.moments}, "by each method": by_hand}
    diagrams = (
        MomentDiagrams(caption.format(how), model.x_m, model.levels_m, moments)
        for how, moments in shown.items()
    )
    return sheet.finish(*diagrams)


def _frame(given: FrameInputs) -> Frame:
    heights_m, loads_kN = given.heights_and_loads()
    storeys, bays = len(heights_m), len(given.bays_m)
    if bays > MOST_BAYS:
        raise refusal("bays_m", f"{bays} bays; the limit is {MOST_BAYS}.")
    given.together("column_inertia_m4", "beam_inertia_m4")
    if given.column_shortening:
        given.require("for column shortening", "column_inertia_m4", "column_area_m2")
    if given.modulus_MPa:
        given.require("for the sway", "column_inertia_m4", "beam_inertia_m4")

    def grid(key: str, across: int, of: str) -> Array:
        values = getattr(given, key) or (1.0,)
        if len(values) not in (1, across, across * storeys):
            raise refusal(
                key,
                f"give one value, one for each {of} ({across}), or one for each {of} of each "
                f"storey ({across * storeys}), not {len(values)}.",
            )
        return np.resize(np.array(values), (storeys, across))

    return Frame(
        np.array(given.bays_m),
        heights_m,
        loads_kN,
        grid("column_inertia_m4", bays + 1, "column"),
        grid("beam_inertia_m4", bays, "bay"),
        grid("column_area_m2", bays + 1, "column"),
    )


def _loads(sheet: SheetBuilder, model: Frame) -> None:
    storeys = {
        "h (m)": model.heights_m,
        "Floor load (kN)": model.loads_kN,
        "Shear V (kN)": model.shear_kN,
        "V × h (kN·m)": model.storey_moment_kNm[:, 0],
        "Overturning M at mid-height (kN·m)": model.mid_height_moment_kNm[:, 0],
    }
    sheet.topic("Loads", _table("Storey shears and moments", storeys))


def _members(sheet: SheetBuilder, given: FrameInputs, model: Frame) -> None:
    m4, m3 = (" (m⁴)", " (m³)") if given.column_inertia_m4 else ("", "")
    columns = {f"I{m4}": model.column_inertia_m4, f"k_c{m3}": model.k_column}
    beams = {f"I{m4}": model.beam_inertia_m4, f"k_b{m3}": model.k_beam}
    tables = _table("Columns", columns), _table("Beams", beams, "Bay")
    sheet.topic("Members", "A member's stiffness k is I / length.", *tables)
    for key in ("column_inertia_m4", "beam_inertia_m4", "column_area_m2"):
        values = getattr(given, key) or ()
        # A list for each storey, which is not offered, would have this length too.
        if getattr(model, key).shape == (len(values), len(values)) and len(set(values)) > 1:
            sheet.warnings.append(
                f"{key} is read from left to right, and is the same in every storey. To vary it "
                "by storey, give a value for every member."
            )


def _results(forces: Forces) -> dict[str, Array]:
    return {key: of(forces) for key, (_, of) in _QUANTITIES.items()}


def _table(
    title: str, by_heading: Mapping[str, Array], across: str = "Column", decimals: int | None = None
) -> Table:
    """A row for each storey, or for each member of each."""
    shape = next(iter(by_heading.values())).shape
    places = zip(("Storey", across), np.indices(shape), strict=False)
    labels = [column(name, (index.ravel() + 1).tolist()) for name, index in places]
    columns: list[Column] = []
    for heading, values in by_heading.items():
        name, _, unit = heading.partition(" (")
        noise = 1e-9 * np.nanmax(np.abs(values), initial=0)
        cells = (None if np.isnan(v) else v * (abs(v) > noise) for v in values.ravel().tolist())
        columns.append(column(name, cells, unit.removesuffix(")"), decimals))
    return Table(title, (*labels, *columns), label_columns=len(labels))


def _comparisons(found: Mapping[str, Forces]) -> Iterator[Table]:
    for key, (title, of) in _QUANTITIES.items():
        unit = "kN·m" if key.endswith("kNm") else "kN"
        by_method = {f"{method} ({unit})": of(forces) for method, forces in found.items()}
        across = "Bay" if key.startswith("beam") else "Column"
        yield _table(title, by_method, across, _decimals(of(found["Exact"])))


def _ground_shears(found: Mapping[str, Forces]) -> Table:
    by_column = np.array([forces.column_shear_kN[0] for forces in found.values()]).T
    decimals = _decimals(by_column)
    columns = (column(f"Column {n}", each, "kN", decimals) for n, each in enumerate(by_column, 1))
    return Table("Column shears in the ground storey", (column("Method", found), *columns))


def _decimals(values: Array) -> int:
    """Shared by every method, to give the largest value four figures."""
    return max(0, 3 - int(np.floor(np.log10(np.abs(values).max() or 1))))


def _error_table(errors: Mapping[str, Mapping[str, float]]) -> Table:
    columns = [column("Method", errors)]
    for name in _ERRORS:
        heading = name.replace("_", " ").capitalize()
        columns.append(column(heading, (error[name] for error in errors.values()), "%", 1))
    return Table(
        "Error of each method",
        tuple(columns),
        "The largest difference from the exact solution in any member, over the largest exact "
        "value in the frame.",
    )


def _assumptions(given: FrameInputs) -> Iterator[str]:
    yield "Bases are fixed, joints are rigid and floors do not stretch. Shear strain is ignored."
    yield (
        "Loads act to the right and tension is positive. End moments are positive when they bend "
        "a member in double curvature under that load."
    )
    if not given.column_inertia_m4:
        yield "Every beam and column has the same inertia, taken as 1."
    if not given.column_area_m2:
        yield "Every column has the same area, taken as 1."
    if not given.column_shortening:
        yield "Columns do not shorten in the exact solution. In a slender frame they do."


FRAME = Calculator(
    "Frame under lateral load",
    "Five hand methods beside the exact solution, with each one's error.",
    FrameInputs,
    frame,
    example="""\
format_version = 1
name = "Two-bay frame"
bays_m = [10, 6]                 # left to right
storey_heights_m = [4, 4]        # bottom to top
floor_loads_kN = [12, 6]

# Members are equal unless given: one value, one for each line or bay, or one for every member.
# column_inertia_m4 = [0.0021, 0.0034, 0.0021]
# beam_inertia_m4 = 0.0054
# column_area_m2 = [0.16, 0.2, 0.16]
# column_shortening = true
# modulus_MPa = 25000            # gives the sway
""",
)
