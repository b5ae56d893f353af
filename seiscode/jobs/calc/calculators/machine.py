"""A machine on its foundation or mounts: the steady response, and isolators for a target."""

import math

import numpy as np

from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.mounting import (
    RESONANT,
    RunningInputs,
    damping_ratio,
    dynamic_stiffness,
    forcing,
    mounting,
    spring,
    transmissibility,
)
from seiscode.jobs.calc.inputs import Size, needed, optional
from seiscode.jobs.calc.sheet import Hand, Line, Plot, Sheet, limit_check
from seiscode.jobs.refusals import refusal
from seiscode.units import Array, G
from seiscode.working import Clause

_NEAR_RESONANCE = 0.2
_HIGHEST_DRAWN = 100
_ONE_WAY = "The mass is rigid and moves one way only. Rocking and starting up are not covered."


class MachineInputs(RunningInputs):
    soil_coefficient_kN_per_m3: Size | None = optional(
        "Soil coefficient", "Of elastic uniform compression. With an area, it gives the stiffness."
    )
    base_area_m2: Size | None = optional("Base area", "Of a block on soil.")
    force_kN: Size | None = optional("Force amplitude", "Or an unbalance, or a base amplitude.")
    unbalance_kg: Size | None = optional("Unbalanced mass (kg)")
    eccentricity_mm: Size | None = optional("Eccentricity", "Of the unbalanced mass.")
    base_amplitude_mm: Size | None = optional("Base amplitude", "If the support is what shakes.")
    allowed_amplitude_mm: Size | None = optional("Allowed amplitude")


class IsolatorInputs(RunningInputs):
    transmissibility: Size = needed(
        "Target transmissibility",
        "Below 1. With a stiffness, mass is added to reach it. Without, springs are sized.",
    )


def machine(given: MachineInputs) -> Sheet:
    hand = Hand(given)
    hand.topic("The mounting")
    on_soil = "soil_coefficient_kN_per_m3"
    way = given.one_of("stiffness_kN_per_m", "static_deflection_mm", f"{on_soil} base_area_m2")
    if way == on_soil:
        hand.given("m", "mass_t")
        k = hand.given("C_u", on_soil) * hand.given("A", "base_area_m2")
        hand.step("k", k, "kN/m", "Stiffness", "{C_u} × {A}")
    else:
        k = spring(hand, given)
    mount = mounting(hand, given, k)
    resonant_rpm = 30 * mount.omega_rad_s / math.pi
    hand.step("N_n", resonant_rpm, "rpm", "Resonant speed", "60 × {f_n}", key="resonant_speed_rpm")

    hand.topic("Steady response")
    (omega, speed_key), zeta = forcing(hand, given), mount.damping
    r = omega / mount.omega_rad_s
    hand.step("r", r, "", "Frequency ratio", "{omega} / {omega_n}", key="frequency_ratio")
    stiffness = complex(dynamic_stiffness(np.array(r), zeta))
    if abs(stiffness) < RESONANT:
        cause = "this is resonance, and with no damping the motion grows without limit."
        raise refusal(speed_key, cause)
    formula = "1 / √((1 − {r}²)² + (2 × {zeta} × {r})²)"
    gain = hand.step("D", 1 / abs(stiffness), "", "Amplification", formula, key="amplification")
    passed = float(transmissibility(np.array(r), zeta))
    formula = "{D} × √(1 + (2 × {zeta} × {r})²)"
    hand.step("TR", passed, "", "Transmissibility", formula, key="transmissibility")
    lag = math.atan2(stiffness.imag, stiffness.real)

    ratios = _ratios(r)
    way = given.one_of("force_kN", "unbalance_kg eccentricity_mm", "base_amplitude_mm")
    if (given.unbalance_kg or 0) > 1000 * mount.mass_t:
        raise refusal("unbalance_kg", "this is more than the whole mass, which must include it.")
    if way == "base_amplitude_mm":
        base = hand.given("u_g", way)
        amplitude = hand.step(
            "u", passed * base, "mm", "Amplitude", "{TR} × {u_g}", key="amplitude_mm"
        )
        formula, title = "{r}² × {D} × {u_g}", "Amplitude across the springs"
        hand.step("u_rel", r**2 * gain * base, "mm", title, formula, key="relative_amplitude_mm")
        force, formula = mount.mass_t * omega**2 * amplitude / 1000, "{m} × {omega}² × {u} / 1000"
        curve, lag = base * transmissibility(ratios, zeta), lag - math.atan(2 * zeta * r)
    else:
        applied = _applied_force(hand, way, omega)
        static_mm = 1000 * applied / k
        formula = "1000 × {D} × {F} / {k}"
        amplitude = hand.step("u", gain * static_mm, "mm", "Amplitude", formula, key="amplitude_mm")
        force, formula = passed * applied, "{TR} × {F}"
        curve = static_mm / np.maximum(np.abs(dynamic_stiffness(ratios, zeta)), RESONANT)
        curve *= 1 if way == "force_kN" else (ratios / r) ** 2
    hand.step("F_T", force, "kN", "Force on the support", formula, key="transmitted_force_kN")
    note = "The angle whose tangent is 2ζr / (1 − r²)"
    note += ", less that whose tangent is 2ζr." if way == "base_amplitude_mm" else "."
    hand.step("phi", math.degrees(lag), "°", "Phase lag", note=note, key="phase_deg")

    if abs(r - 1) < _NEAR_RESONANCE:
        hand.warnings.append(
            f"The machine runs within {100 * _NEAR_RESONANCE:g} % of resonance, where the "
            "amplitude turns on small errors in stiffness and damping."
        )
    if limit := given.allowed_amplitude_mm:
        about = "amplitude", "Amplitude", Clause("Given", "Allowed amplitude", "text")
        remedy = "Add mass, or move the natural frequency away from the running speed."
        hand.checks.append(limit_check(*about, amplitude, limit, "mm", remedy))
    hand.assumptions.append(_ONE_WAY)
    hertz = mount.omega_rad_s / (2 * math.pi)
    undamped_mm = max(5 * amplitude, float(np.quantile(curve, 0.9)))
    return hand.sheet(
        Plot(
            "The steady amplitude at every speed.",
            "Forcing frequency (Hz)",
            "Amplitude (mm)",
            (Line("", ratios * hertz, curve),),
            ((r * hertz, amplitude, "Running"),),
            highest=math.inf if zeta else undamped_mm,
        ),
        _transmissibility_plot(r, zeta),
    )


def _applied_force(hand: Hand, way: str, omega: float) -> float:
    if way == "force_kN":
        return hand.given("F", way, "force_kN")
    force = hand.given("m_e", way) * hand.given("e", "eccentricity_mm") * omega**2 / 1e6
    formula = "{m_e} × {e} × {omega}² / 10^6"
    return hand.step("F", force, "kN", "Unbalanced force", formula, key="force_kN")


def _ratios(running: float) -> Array:
    wide = np.linspace(0, max(3, 1.3 * running), 600)
    return np.asarray(np.union1d(wide, np.linspace(0.5, 1.5, 401)))


def _transmissibility_plot(r: float, zeta: float) -> Plot:
    ratios = _ratios(r)
    line = Line("", ratios, transmissibility(ratios, zeta))
    point = r, float(transmissibility(np.array(r), zeta)), "Running"
    caption = "Transmissibility. Springs isolate only above a frequency ratio of √2."
    return Plot(
        caption,
        "Frequency ratio",
        "Transmissibility",
        (line,),
        (point,),
        log_y=True,
        highest=max(_HIGHEST_DRAWN, 2 * point[1]),
    )


def isolator(given: IsolatorInputs) -> Sheet:
    if given.transmissibility >= 1:
        cause = "a target of 1 or more needs no isolation. For 90 % isolation, write 0.1."
        raise refusal("transmissibility", cause)
    hand = Hand(given)
    hand.topic("The target")
    hand.given("TR", "transmissibility")
    omega, _ = forcing(hand, given)
    has_springs = given.stiffness_kN_per_m or given.static_deflection_mm
    r, zeta = (_added_mass if has_springs else _springs)(hand, given, omega)
    hand.assumptions.append(_ONE_WAY)
    return hand.sheet(_transmissibility_plot(r, zeta))


def _springs(hand: Hand, given: IsolatorInputs, omega: float) -> tuple[float, float]:
    given.forbid("when springs are sized, which needs damping as a fraction", "damper_kN_s_per_m")
    hand.topic("Springs for the target")
    m, zeta = hand.given("m", "mass_t"), damping_ratio(hand, given)
    a = hand.step("a", 1 / given.transmissibility**2 - 1, "", "First term", "1 / {TR}² − 1")
    b = hand.step("b", 1 + 2 * zeta**2 * a, "", "Second term", "1 + 2 × {zeta}² × {a}")
    r = hand.step(
        "r",
        math.sqrt(b + math.sqrt(b**2 + a)),
        "",
        "Least frequency ratio",
        "√({b} + √({b}² + {a}))",
        note="The root of TR² = (1 + (2ζr)²) / ((1 − r²)² + (2ζr)²).",
        key="frequency_ratio",
    )
    title, formula = "Greatest total stiffness", "{m} × ({omega} / {r})²"
    k = hand.step("k", m * (omega / r) ** 2, "kN/m", title, formula, key="stiffness_kN_per_m")
    hertz, formula = omega / (2 * math.pi * r), "{omega} / (2 × π × {r})"
    hand.step("f_n", hertz, "Hz", "Natural frequency", formula, key="natural_frequency_hz")
    sag, formula = 1000 * m * G / k, "1000 × {m} × {g} / {k}"
    hand.step("delta", sag, "mm", "Static deflection", formula, key="static_deflection_mm")
    return r, zeta


def _added_mass(hand: Hand, given: IsolatorInputs, omega: float) -> tuple[float, float]:
    hand.topic("As it stands")
    mount = mounting(hand, given, spring(hand, given))
    m, k = mount.mass_t, mount.stiffness_kN_per_m
    r = hand.step("r", omega / mount.omega_rad_s, "", "Frequency ratio", "{omega} / {omega_n}")
    if abs(dynamic_stiffness(np.array(r), mount.damping)) < RESONANT:
        hand.warnings.append("As it stands it resonates, and has no damping to limit the motion.")
    else:
        hand.step(
            "TR_0",
            float(transmissibility(np.array(r), mount.damping)),
            "",
            "Present transmissibility",
            "√((1 + (2 × {zeta} × {r})²) / ((1 − {r}²)² + (2 × {zeta} × {r})²))",
            key="present_transmissibility",
        )
    hand.topic("Mass for the target", "The springs and the damper stay as they are.")
    formula = "2 × {zeta} × {r} × {k}"
    drag = hand.step("cω", 2 * mount.damping * r * k, "kN/m", "Damper's stiffness", formula)
    least = hand.step(
        "m_min",
        (k + math.sqrt((k**2 + drag**2) / given.transmissibility**2 - drag**2)) / omega**2,
        "t",
        "Least mass",
        "({k} + √(({k}² + {cω}²) / {TR}² − {cω}²)) / {omega}²",
        key="least_mass_t",
    )
    formula = "max({m_min} − {m}, 0)"
    total = m + hand.step("m_add", max(least - m, 0), "t", "To add", formula, key="added_mass_t")
    sag, formula = 1000 * total * G / k, "1000 × ({m} + {m_add}) × {g} / {k}"
    hand.step("delta_new", sag, "mm", "Static deflection then", formula, key="static_deflection_mm")
    return r * math.sqrt(total / m), mount.damping * math.sqrt(m / total)


MACHINE = Calculator(
    "Machine foundation",
    "Steady response to a harmonic force, an unbalance or a moving base.",
    MachineInputs,
    machine,
    example="""\
format_version = 1
name = "Fan on springs"
mass_t = 0.4
static_deflection_mm = 25        # or stiffness_kN_per_m, or a soil coefficient and base area
damping = 0.05
speed_rpm = 750                  # or frequency_hz
unbalance_kg = 2                 # or force_kN, or base_amplitude_mm
eccentricity_mm = 80
allowed_amplitude_mm = 0.5
""",
)


ISOLATOR = Calculator(
    "Vibration isolator",
    "The springs, or the added mass, for a target transmissibility.",
    IsolatorInputs,
    isolator,
    example="""\
format_version = 1
name = "Pump set"
mass_t = 1.2
speed_rpm = 1450                 # or frequency_hz
damping = 0.05
transmissibility = 0.05          # 95 % isolation
# stiffness_kN_per_m = 2000      # keeps these springs, and finds the mass to add
""",
)
