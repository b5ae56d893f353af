"""A wall and a frame that sway together (Khan and Sbarounis, 1964)."""

import numpy as np

from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.frame import Storeys
from seiscode.jobs.calc.calculators.frame_methods import Frame, cantilever_stiffness, condensed
from seiscode.jobs.calc.inputs import Modulus, Sizes, needed
from seiscode.jobs.calc.sheet import Line, Profiles, Sheet, SheetBuilder
from seiscode.structure.model import sum_from_top
from seiscode.units import Array
from seiscode.working import Table, column

_EACH = "One value, or one for each storey."


class WallFrameInputs(Storeys):
    modulus_MPa: Modulus = needed("Elastic modulus")
    wall_inertia_m4: Sizes = needed("Wall inertia (m⁴)", f"Of all the walls together. {_EACH}")
    column_inertia_m4: Sizes = needed("Column inertia (m⁴)", f"Σ I of a storey's columns. {_EACH}")
    beam_stiffness_m3: Sizes = needed("Beam stiffness (m³)", f"Σ I / L of a floor's beams. {_EACH}")


def frame_stiffness(heights_m: Array, column_inertia_m4: Array, beam_stiffness_m3: Array) -> Array:
    """Of the one-bay frame that stands for all the frames, for a modulus of 1 kN/m²."""
    halves = np.column_stack([column_inertia_m4 / 2] * 2)
    bay = Frame(np.ones(1), heights_m, 0 * heights_m, halves, beam_stiffness_m3[:, None], halves)
    return condensed(bay).stiffness_kN_per_m


def wall_frame(given: WallFrameInputs) -> Sheet:
    sheet = SheetBuilder(given)
    heights_m, loads_kN = given.heights_and_loads()
    wall_m4, columns_m4, beams_m3 = (
        given.each(key, len(heights_m), "storey")
        for key in ("wall_inertia_m4", "column_inertia_m4", "beam_stiffness_m3")
    )
    modulus = 1000 * given.modulus_MPa
    wall = modulus * cantilever_stiffness(heights_m, wall_m4)
    frame = modulus * frame_stiffness(heights_m, columns_m4, beams_m3)
    sway_m, wall_alone_m, frame_alone_m = (
        np.linalg.solve(stiffness, loads_kN).astype(float)
        for stiffness in (wall + frame, wall, frame)
    )
    shear_kN, frame_kN = sum_from_top(loads_kN), sum_from_top(frame @ sway_m)
    wall_kN = shear_kN - frame_kN
    wall_kNm, whole_kNm = sum_from_top(wall_kN * heights_m), sum_from_top(shear_kN * heights_m)
    storey = column("Storey", range(1, len(heights_m) + 1))

    sheet.topic(
        "Wall and frame apart",
        "The wall is a cantilever of stiffness Kw. The frames act as one line of columns of "
        "stiffness E Sc, held at each floor by a rotational spring of 12 E Sb; condensing the "
        "rotations gives Kf.",
        Table(
            "Each part carrying the whole load",
            (
                storey,
                column("h", heights_m, "m"),
                column("Load P", loads_kN, "kN"),
                column("Wall I", wall_m4, "m⁴"),
                column("S_c", columns_m4 / heights_m, "m³"),
                column("S_b", beams_m3, "m³"),
                column("Wall's drift", 1000 * np.diff(wall_alone_m, prepend=0), "mm"),
                column("Frame's drift", 1000 * np.diff(frame_alone_m, prepend=0), "mm"),
            ),
        ),
    )
    sheet.topic(
        "Wall and frame together",
        "The sway u solves (Kw + Kf) u = P directly. The hand iteration, which passes forces to "
        "and fro, diverges when the frame is stiff.",
        Table(
            "Sharing of the load",
            (
                storey,
                column("Sway", 1000 * sway_m, "mm"),
                column("Drift", 1000 * np.diff(sway_m, prepend=0), "mm"),
                column("Storey shear", shear_kN, "kN"),
                column("Frame shear", frame_kN, "kN"),
                column("Wall shear", wall_kN, "kN"),
                column("Wall moment at the foot", wall_kNm, "kN·m"),
            ),
        ),
    )
    sheet.step("u_top", 1000 * sway_m[-1], "mm", "Sway at the top", key="top_sway_mm")
    v = sheet.step("V", shear_kN[0], "kN", "Base shear", note="Σ P.", key="base_shear_kN")
    v_f = sheet.step("V_f", frame_kN[0], "kN", "Frame's base shear", key="frame_base_shear_kN")
    sheet.step("V_w", v - v_f, "kN", "Wall's base shear", key="wall_base_shear_kN")
    m = sheet.step("M", whole_kNm[0], "kN·m", "Overturning moment", note="Σ storey shear × h.")
    note = "Σ frame shear × h."
    m_f = sheet.step("M_f", np.dot(frame_kN, heights_m), "kN·m", "Frame's part", note=note)
    sheet.step("M_w", m - m_f, "kN·m", "Wall's base moment", key="wall_base_moment_kNm")
    sheet.values |= {
        "sway_m": sway_m,
        "wall_alone_sway_m": wall_alone_m,
        "frame_alone_sway_m": frame_alone_m,
        "frame_shear_kN": frame_kN,
        "wall_shear_kN": wall_kN,
        "wall_moment_kNm": wall_kNm,
    }
    sheet.assumptions += [
        "Floors are rigid and do not twist. Bases are fixed. No beam frames into the wall.",
        "The wall's shear strain and the columns' shortening are ignored.",
    ]
    levels_m = np.concatenate([[0.0], np.cumsum(heights_m)])

    def swayed(label: str, values_m: Array) -> Line:
        return Line(label, 1000 * np.concatenate([[0.0], values_m]), levels_m)

    def stepped(label: str, values: Array) -> Line:
        return Line(label, np.repeat(values, 2), np.repeat(levels_m, 2)[1:-1])

    panels = {
        "Sway (mm)": (
            swayed("Together", sway_m),
            swayed("Wall alone", wall_alone_m),
            swayed("Frame alone", frame_alone_m),
        ),
        "Shear (kN)": (
            stepped("Whole", shear_kN),
            stepped("Wall", wall_kN),
            stepped("Frame", frame_kN),
        ),
        "Moment (kN·m)": (
            Line("Whole", np.append(whole_kNm, 0), levels_m),
            Line("Wall", np.append(wall_kNm, 0), levels_m),
        ),
    }
    return sheet.finish(Profiles("Sway, shear and overturning moment.", panels))


WALL_FRAME = Calculator(
    "Wall-frame interaction",
    "How a shear wall and a frame share the lateral load.",
    WallFrameInputs,
    wall_frame,
    example="""\
format_version = 1
name = "Five storeys with a core wall"
storey_heights_m = [5, 4, 4, 4, 4]       # bottom to top
floor_loads_kN = [81, 72, 72, 72, 72]
modulus_MPa = 20000
wall_inertia_m4 = 1.6                    # one value, or one for each storey
column_inertia_m4 = [0.0901, 0.0901, 0.0573, 0.0573, 0.0376]   # sum of I in each storey
beam_stiffness_m3 = 0.0112               # sum of I / L in each floor
""",
)
