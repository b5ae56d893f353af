"""A tuned absorber on a mass under harmonic force (Den Hartog, Mechanical Vibrations)."""

import math
from typing import Literal

import numpy as np

from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.mounting import (
    RESONANT,
    Mounting,
    RunningInputs,
    dynamic_stiffness,
    forcing,
    mounting,
    spring,
)
from seiscode.jobs.calc.inputs import Damping, Size, needed, optional
from seiscode.jobs.calc.sheet import Hand, Line, Plot, Sheet
from seiscode.jobs.refusals import refusal
from seiscode.units import Array

_HIGHEST_DRAWN = 25


class AbsorberInputs(RunningInputs):
    force_kN: Size = needed("Force amplitude")
    tuning: Literal["running_speed", "broad_band"] | None = optional(
        "Tuning",
        "To still the mass at one speed, or for the lowest peak at any. Or give a stiffness.",
    )
    absorber_mass_t: Size | None = optional("Absorber mass (t)", "Or give the stroke.")
    stroke_mm: Size | None = optional("Allowed stroke", "Sizes an absorber for the running speed.")
    absorber_stiffness_kN_per_m: Size | None = optional("Absorber stiffness")
    absorber_damping: Damping | None = optional(
        "Absorber damping", "Of its own critical. Blank is none, or the best for a broad band."
    )


def absorber(given: AbsorberInputs) -> Sheet:
    hand = Hand(given)
    hand.topic("The main mass")
    main = mounting(hand, given, spring(hand, given))
    omega, speed_key = forcing(hand, given)
    static_mm = 1000 * hand.given("F", "force_kN") / main.stiffness_kN_per_m
    hand.step("u_st", static_mm, "mm", "Static displacement", "1000 × {F} / {k}")
    mu, q, zeta = _sized(hand, given, main, omega)

    hand.topic("The two together")
    mean = hand.step("b", (1 + q**2 * (1 + mu)) / 2, "", "Mean root", "(1 + {q}² × (1 + {mu})) / 2")
    hertz, spread = main.omega_rad_s / (2 * math.pi), math.sqrt(mean**2 - q**2)
    roots = math.sqrt(mean - spread), math.sqrt(mean + spread)
    for n, (word, sign) in enumerate((("Lower", "−"), ("Upper", "+"))):
        formula = f"{{f_n}} × √({{b}} {sign} √({{b}}² − {{q}}²))"
        title, key = f"{word} natural frequency", f"{word.lower()}_frequency_hz"
        hand.step(f"f_{n + 1}", hertz * roots[n], "Hz", title, formula, key=key)
    r = hand.step("r", omega / main.omega_rad_s, "", "Frequency ratio", "{omega} / {omega_n}")

    def terms(ratio: Array) -> tuple[Array, Array, Array]:
        """The numerator for the main mass, and the two parts of the determinant."""
        link = q**2 + 2j * zeta * q * ratio
        own = link - ratio**2
        whole = dynamic_stiffness(ratio, main.damping) * own - mu * ratio**2 * link
        return np.abs(own), whole.real, whole.imag

    own, real, imaginary = map(float, terms(np.array(r)))
    if (size := math.hypot(real, imaginary)) < RESONANT * mu:
        raise refusal(speed_key, "the pair resonates at this speed, and has no damping.")
    formula = "(1 − {r}²) × ({q}² − {r}²) − {r}² × {q} × ({mu} × {q} + 4 × {zeta} × {zeta_a})"
    hand.step("A", real, "", "Determinant, real part", formula)
    formula = "2 × {r} × ({zeta} × ({q}² − {r}²) + {zeta_a} × {q} × (1 − (1 + {mu}) × {r}²))"
    hand.step("B", imaginary, "", "Determinant, imaginary part", formula)
    amplitude = hand.step(
        "u",
        static_mm * own / size,
        "mm",
        "Amplitude of the main mass",
        "{u_st} × √((({q}² − {r}²)² + (2 × {zeta_a} × {q} × {r})²) / ({A}² + {B}²))",
        key="amplitude_mm",
    )
    hand.step(
        "u_a",
        static_mm * abs(q**2 + 2j * zeta * q * r) / size,
        "mm",
        "Amplitude of the absorber",
        "{u_st} × {q} × √(({q}² + (2 × {zeta_a} × {r})²) / ({A}² + {B}²))",
        key="absorber_amplitude_mm",
    )
    formula = "{u_st} × {r}² / √({A}² + {B}²)"
    hand.step("s", static_mm * r**2 / size, "mm", "Its stroke", formula, key="stroke_mm")
    alone = abs(complex(dynamic_stiffness(np.array(r), main.damping)))
    if amplitude * alone > static_mm:
        hand.warnings.append(
            "At this speed the absorber makes the motion worse. Without it the amplitude is "
            f"{static_mm / alone:.4g} mm."
        )
    hand.assumptions.append("The force has the same amplitude at every speed.")

    ratios = np.linspace(0, 1.3 * max(roots[1], r), 1500)
    top, *parts = terms(ratios)
    gains = {
        "With the absorber": top / np.maximum(np.hypot(*parts), RESONANT),
        "Without": 1 / np.maximum(np.abs(dynamic_stiffness(ratios, main.damping)), RESONANT),
    }
    lines = tuple(Line(label, ratios * hertz, static_mm * gain) for label, gain in gains.items())
    labels = "Amplitude of the main mass.", "Forcing frequency (Hz)", "Amplitude (mm)"
    highest = max(_HIGHEST_DRAWN * static_mm, 1.5 * amplitude)
    return hand.sheet(Plot(*labels, lines, ((r * hertz, amplitude, "Running"),), highest=highest))


def _sized(
    hand: Hand, given: AbsorberInputs, main: Mounting, omega: float
) -> tuple[float, float, float]:
    """The absorber's mass and frequency over the main system's, and its damping."""
    hand.topic("The absorber")
    given.one_of("tuning", "absorber_stiffness_kN_per_m")
    if given.tuning != "running_speed":
        given.forbid('unless the tuning is "running_speed"', "stroke_mm")
    if given.one_of("absorber_mass_t", "stroke_mm") == "stroke_mm":
        mass = 1000 * given.force_kN / (hand.given("s_max", "stroke_mm") * omega**2)
        formula = "1000 × {F} / ({s_max} × {omega}²)"
        hand.step("m_a", mass, "t", "Absorber mass", formula, key="absorber_mass_t")
    else:
        mass = hand.given("m_a", "absorber_mass_t", "absorber_mass_t")
    mu = hand.step("mu", mass / main.mass_t, "", "Mass ratio", "{m_a} / {m}", key="mass_ratio")
    if mu > 1:
        key = "stroke_mm" if given.stroke_mm else "absorber_mass_t"
        raise refusal(key, f"the absorber would weigh {mu:.3g} times the main mass.")
    key = "absorber_stiffness_kN_per_m"
    if given.tuning is None:
        q = math.sqrt(hand.given("k_a", key, key) / mass) / main.omega_rad_s
        hand.step("q", q, "", "Tuning ratio", "√({k_a} / {m_a}) / {omega_n}")
    else:
        at_speed = omega / main.omega_rad_s, "{omega} / {omega_n}"
        q, formula = (1 / (1 + mu), "1 / (1 + {mu})") if given.tuning == "broad_band" else at_speed
        hand.step("q", q, "", "Tuning ratio", formula)
        stiffness, formula = mass * (q * main.omega_rad_s) ** 2, "{m_a} × ({q} × {omega_n})²"
        hand.step("k_a", stiffness, "kN/m", "Absorber stiffness", formula, key=key)
    key, title = "absorber_damping", "Absorber damping"
    if given.absorber_damping is not None:
        zeta = hand.given("zeta_a", key, key)
    elif given.tuning == "broad_band":
        zeta = hand.step(
            "zeta_a",
            math.sqrt(3 * mu / (8 * (1 + mu))),
            "",
            title,
            "√(3 × {mu} / (8 × (1 + {mu})))",
            note="The best for an undamped main mass, as a fraction of the absorber's critical.",
            key=key,
        )
    else:
        zeta = hand.step("zeta_a", 0, "", title, note="None is given.", key=key)
    hand.step(
        "c_a",
        2 * zeta * mass * q * main.omega_rad_s,
        "kN·s/m",
        "Its damping coefficient",
        "2 × {zeta_a} × {m_a} × {q} × {omega_n}",
        key="absorber_damper_kN_s_per_m",
    )
    return mu, q, zeta


ABSORBER = Calculator(
    "Tuned absorber",
    "Sizes an absorber for one speed or for a broad band.",
    AbsorberInputs,
    absorber,
    example="""\
format_version = 1
name = "Absorber for a machine floor"
mass_t = 8
stiffness_kN_per_m = 12000
damping = 0.01
force_kN = 1.5
frequency_hz = 6.2               # or speed_rpm
tuning = "broad_band"            # or "running_speed", or give absorber_stiffness_kN_per_m
absorber_mass_t = 0.4            # or, for the running speed, stroke_mm
""",
)
