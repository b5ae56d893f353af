"""How long `seiscode check` takes beside bare imports, and the demo's peak memory (Linux).

python -m benchmarks.startup
"""

import resource
import subprocess
import sys
import tempfile
import time

from seiscode.resources import bundled

BASELINE = ["-c", "import numpy, scipy.linalg, pydantic"]
EXAMPLES = ("office.toml", "office.xlsx", "regular_frame.toml", "regular_frame.xlsx")
TARGET_RATIOS = {"toml": 2.0, "xlsx": 2.5}


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(arguments):
    """On the clock, and of the processor, which a busy machine changes less."""
    start, cpu_start = time.perf_counter(), cpu_seconds()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start, cpu_seconds() - cpu_start


def main():
    commands = {"imports": BASELINE}
    commands |= {name: ["-m", "seiscode", "check", bundled("examples") / name] for name in EXAMPLES}
    # In turn, so that a busy moment falls on all alike.
    rounds = [{name: seconds(command) for name, command in commands.items()} for _ in range(10)]
    for index, clock in enumerate(("elapsed", "CPU")):
        best = {name: min(times[name][index] for times in rounds) for name in commands}
        print(f"imports: {best['imports']:.3f} s {clock}")
        for name in EXAMPLES:
            ratio, target = best[name] / best["imports"], TARGET_RATIOS[name.split(".")[1]]
            verdict = "within" if ratio <= target else "OVER"
            print(f"  {name}: {best[name]:.3f} s, ratio {ratio:.2f}, {verdict} the target {target}")
    with tempfile.TemporaryDirectory() as folder:
        demo_s, _ = seconds(["-m", "seiscode", "demo", "--out", folder])
    peak_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"demo: {demo_s:.1f} s, peak {peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
