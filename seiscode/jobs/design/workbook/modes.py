"""A row for each mode: its participation, its coefficient and its CQC coefficients."""

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from seiscode.analysis.modal_working import participation_factor
from seiscode.analysis.result import DesignResult
from seiscode.codes.live import Formulas, Series, on_row
from seiscode.codes.outcome import ModalResult
from seiscode.dynamics.combination import CLOSE_SPACING, close_groups
from seiscode.formula import Quantity, cell, quantity, when
from seiscode.formula.cells import sum_over
from seiscode.jobs.design.workbook.book import HEADER_ROW, LiveBook
from seiscode.report.document import cite
from seiscode.report.styles import HEADER, NOTE, RIGHT
from seiscode.report.workbook import Area, Sheet
from seiscode.units import Direction


class ModalTerms:
    """What is combined along one direction: the modes used, then any missing mass.

    The missing mass is treated as one more mode, of participation 1, that correlates with no other.
    """

    def __init__(self, result: DesignResult, direction: Direction, modal: ModalResult) -> None:
        self.direction, self.modal, self.system = direction, modal, result.systems[direction]
        self.used = used = modal.modes_used
        self.has_missing = used < len(modal.period_s)
        self.count = count = used + self.has_missing
        self.names = [*(f"Mode {k + 1}" for k in range(used)), "Missing mass"][:count]
        self.period_s = self.system.periods_s[:count]
        self.participation = np.append(modal.participation[:used], 1.0)[:count]
        left_over = modal.shapes[:, used:] @ modal.participation[used:]
        self.shapes = np.column_stack([modal.shapes[:, :used], left_over])[:, :count]
        self.ah = modal.ah[:count]
        groups = [*close_groups(self.system.combine.omega_rad_s), [used]]
        self.groups = [n for n, group in enumerate(groups, 1) for _ in group][:count]


def add_modes(book: LiveBook, result: DesignResult, formulas: Formulas, terms: ModalTerms) -> None:
    d = terms.direction
    columns = _columns(result, formulas, terms)
    # With torsion both directions have the same modes, and so the same coefficients.
    is_shared = result.directions[d].coupled is not None and "rho_x" in book.series
    widths = [14.0, *[12.0] * (len(columns) - 1), *([] if is_shared else [9.0] * terms.count)]
    about = f"Each mode along {d.upper()}: period, participation, Sa/g and CQC coefficients."
    sheet = book.add_live_sheet(f"Modes {d.upper()}", widths, "modal", about)
    book.add_columns(sheet, columns, d)
    book.define(f"group_column_{d}", book.series[f"mode_group_{d}"])
    if is_shared:
        book.define(f"rho_{d}", book.series["rho_x"])
        return
    matrix = Area(sheet.name, HEADER_ROW + 1, len(columns), terms.count, terms.count)
    book.series[f"rho_{d}"] = matrix
    book.define(f"rho_{d}", matrix)
    clause = cite(result.modal_rules.combination_clause)
    book.write(sheet, 1, matrix.column, f"CQC coefficients, {clause}", valign="bottom", **NOTE)
    _correlation(book, sheet, terms, matrix)


def _columns(result: DesignResult, formulas: Formulas, terms: ModalTerms) -> list[Series]:
    modal, rules, used, count = terms.modal, result.modal_rules, terms.used, terms.count
    weight, clause = result.assembly.floors.weight_kN, rules.forces_clause

    def of_modes(formula: Quantity, missing: Quantity) -> list[Quantity]:
        return [*[formula] * used, missing][:count]

    period, moved, factor, sa_g = (on_row(f"mode_{key}_@") for key in ("T", "L", "P", "Sa"))
    weights, shapes = on_row("weight:"), [on_row(f"shape_{k}_@:") for k in range(count)]
    generalised = [*(sum_over(weights * shape**2) for shape in shapes[:used]), None][:count]
    mass = 100 * np.append(modal.mass_ratio[:used], modal.missing_mass_ratio)[:count]
    is_close = on_row("mode_T_@-1") <= (1 + CLOSE_SPACING) * period
    before = on_row("mode_group_@-1")
    groups = of_modes(before + when(is_close, 0, 1), before + 1)
    groups[0] = quantity(1)
    sums_L, values_L = [sum_over(weights * shape) for shape in shapes], [*(weight @ terms.shapes)]
    heading_N = "N, with twist and both ways" if modal.unscaled_edges else "N = Σ W φ²"
    sums_N = None if modal.unscaled_edges else generalised
    values_N = [*modal.generalised_weight_kN[:used], None][:count]
    factors = of_modes(participation_factor(moved, on_row("mode_N_@")), quantity(1))
    mass_sum = on_row("mode_sum_@-1") + on_row("mode_mass_@")
    spectrum = result.spectra[terms.direction]
    read_sa_g, sa_clause = formulas.sa_g(period), spectrum.clause
    ah = formulas.coefficient(terms.direction, period, sa_g)
    ah_clause, combining = spectrum.working(1.0)[-1].clause, rules.combination_clause
    shear = on_row("mode_A_@") * factor * moved
    shears = modal.peak_actions.storey_shear_kN[0, :count]
    return [
        Series("Mode", "mode", None, terms.names),
        Series("Period, T", "mode_T_@", None, [*terms.period_s], "s", decimals=4),
        Series("L = Σ W φ", "mode_L_@", sums_L, values_L, "kN", clause, 1),
        Series(heading_N, "mode_N_@", sums_N, values_N, "kN", clause, 1),
        Series("P = L / N", "mode_P_@", factors, [*terms.participation], "", clause, 4),
        Series("Mass", "mode_mass_@", 100 * factor * moved / cell("W_total"), [*mass], "%", clause),
        Series("Sum of mass", "mode_sum_@", mass_sum, [*mass.cumsum()], "%", rules.modes_clause),
        Series("Sa/g", "mode_Sa_@", read_sa_g, [*modal.sa_g[:count]], "", sa_clause, 4),
        Series("Coefficient, A", "mode_A_@", ah, [*terms.ah], "", ah_clause, 5),
        Series("Base shear", "mode_V_@", shear, [*shears], "kN", clause),
        Series("Group of close modes", "mode_group_@", groups, terms.groups, "", combining, 0),
    ]


def _cqc_coefficient(b: Quantity, damping: Quantity) -> Quantity:
    """Der Kiureghian's, from the ratio of two periods."""
    top = 8 * damping**2 * (1 + b) * b**1.5
    return top / ((1 - b**2) ** 2 + 4 * damping**2 * b * (1 + b) ** 2)


def _correlation(book: LiveBook, sheet: Sheet, terms: ModalTerms, matrix: Area) -> None:
    periods = book.series[f"mode_T_{terms.direction}"]
    period, first = f"${xl_col_to_name(periods.column)}", matrix.row + 1
    style = book.format(num_format="0.0000")
    template = _cqc_coefficient(cell("({0}/{1})"), cell("damping")).excel()
    for k, name in enumerate(terms.names):
        at = matrix.column + k
        book.write(sheet, HEADER_ROW, at, f"ρ, {name.lower()}", **HEADER, **RIGHT)
        for j in range(terms.count):
            row = matrix.row + j
            if j == k or max(j, k) == terms.used:
                sheet.write_number(row, at, int(j == k), style)
                continue
            if j > k:
                formula = f"{xl_col_to_name(matrix.column + j)}{first + k}"
            elif terms.period_s[j] == terms.period_s[k]:
                formula = "1"  # Without damping the formula would be 0 / 0.
            else:
                formula = template.format(f"{period}{first + j}", f"{period}${first + k}")
            sheet.write_formula(row, at, formula, style, terms.modal.combination.correlation[j, k])
