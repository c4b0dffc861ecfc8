#!/usr/bin/env python3
"""Plot the best cost against time on a roster, for founded and for clingo's two strategies."""

import argparse
import json
import math
import shlex
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
WIDTH, HEIGHT = 720, 340
LEFT, RIGHT, TOP, BOTTOM = 60, 490, 20, 295
COLOURS = ["#0072b2", "#d55e00", "#009e73"]

Curve = list[tuple[float, int]]


def measure(command: list[str], seconds: int) -> Curve:
    """The time and the cost of each answer set."""
    flags = [str(HERE / "roster.lp"), "--outf=2", "--quiet=2,0", f"--time-limit={seconds}"]
    done = subprocess.run([*command, *flags], capture_output=True, text=True, check=False)
    try:
        witnesses = json.loads(done.stdout)["Call"][-1].get("Witnesses", [])
    except json.JSONDecodeError:
        sys.exit(f"{shlex.join(command)} printed no JSON:\n{done.stderr}")
    return [(witness["Time"], witness["Costs"][0]) for witness in witnesses]


def plot(curves: dict[str, Curve], seconds: int) -> str:
    """Steps on a logarithmic scale of costs, as SVG."""
    costs = [max(cost, 1) for curve in curves.values() for _, cost in curve]
    low, high = math.log(min(costs) / 1.3), math.log(max(costs) * 1.1)

    def x(time: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * min(time / seconds, 1))

    def y(cost: int) -> int:
        return round(BOTTOM - (BOTTOM - TOP) * (math.log(max(cost, 1)) - low) / (high - low))

    def label(left: int, top: int, text: object, style: str) -> str:
        return f'<text x="{left}" y="{top + 4}" {style}>{text}</text>'

    middle = 'text-anchor="middle"'
    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for cost in (digit * 10**power for power in range(9) for digit in (1, 2, 5)):
        if low <= math.log(cost) <= high:
            parts.append(f'<path d="M{LEFT} {y(cost)}H{RIGHT}" stroke="#ddd"/>')
            parts.append(label(LEFT - 6, y(cost), cost, 'text-anchor="end"'))
    for time in range(0, seconds + 1, max(seconds // 5, 1)):
        parts.append(label(x(time), BOTTOM + 14, time, middle))
    parts.append(f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="#555" fill="none"/>')
    parts.append(label((LEFT + RIGHT) // 2, BOTTOM + 32, "seconds", middle))
    parts.append(label(-(TOP + BOTTOM) // 2, 10, "best cost", f'{middle} transform="rotate(-90)"'))
    taken = -HEIGHT
    found = [(name, curve) for name, curve in curves.items() if curve]
    for name, curve in sorted(found, key=lambda entry: -entry[1][-1][1]):
        colour = COLOURS[list(curves).index(name)]
        corners = {x(time): y(cost) for time, cost in curve}
        steps = "".join(f"H{left}V{top}" for left, top in corners.items())
        path = f"M{x(curve[0][0])} {y(curve[0][1])}{steps}H{RIGHT}"
        parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="2" fill="none"/>')
        taken = max(y(curve[-1][1]), taken + 16)
        parts.append(label(RIGHT + 8, taken, f"{name}: {curve[-1][1]}", f'fill="{colour}"'))
    size = f'viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" font-family="sans-serif" font-size="13"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    built = HERE.parent / "target/release/founded"
    parser.add_argument("--founded", default=str(built), help="its command")
    parser.add_argument("--clingo", default="clingo", help="its command")
    parser.add_argument("--seconds", type=int, default=10, help="for each run")
    parser.add_argument("--plot", type=Path, default=HERE.parent / "docs/roster.svg")
    options = parser.parse_args()
    clingo = shlex.split(options.clingo)
    commands = {
        "founded": shlex.split(options.founded),
        "clingo": clingo,
        "clingo with cores": [*clingo, "--opt-strategy=usc,k,4", "--opt-usc-shrink=bin"],
    }
    curves = {name: measure(command, options.seconds) for name, command in commands.items()}
    for name, curve in curves.items():
        print(f"{name}: {curve[-1][1] if curve else 'no answer set'}")
    if not any(curves.values()):
        sys.exit("there is nothing to plot")
    options.plot.write_text(plot(curves, options.seconds))


if __name__ == "__main__":
    main()
