// The cost of each answer set against the time at which it was found.

import { element, seconds } from "./dom.js";

const [HEIGHT, TOP, BOTTOM, RIGHT] = [130, 10, 22, 12];
const DIGIT_WIDTH = 7.5;
const MOST_POINTS = 300;
const MOST_LEVELS = 3;

export interface Point {
  time: number;
  costs: number[];
}

function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

function plot(points: Point[], level: number, now: number, width: number): SVGElement {
  const costs = points.map((point) => point.costs[level] ?? 0);
  const [least, most] = [Math.min(...costs), Math.max(...costs)];
  const left = 12 + DIGIT_WIDTH * Math.max(String(least).length, String(most).length);
  const end = Math.max(now, points.at(-1)!.time, 0.001);
  const x = (time: number) => left + (time / end) * (width - left - RIGHT);
  const y = (cost: number) =>
    TOP + (most === least ? 0.5 : (most - cost) / (most - least)) * (HEIGHT - TOP - BOTTOM - 8);
  const places = points.map((point, index) => [x(point.time), y(costs[index]!)] as const);
  const steps = `M${places[0]!.join(" ")}${places.map(([h, v]) => `H${h}V${v}`).join("")}H${x(end)}`;
  const floor = HEIGHT - BOTTOM;
  const made = shape("svg", {
    viewBox: `0 0 ${width} ${HEIGHT}`,
    role: "img",
    "aria-label": `The cost went from ${costs[0]} to ${costs.at(-1)} in ${seconds(end)}`,
  });
  made.append(
    shape("path", { class: "area", d: `${steps}V${floor}H${places[0]![0]}Z` }),
    shape("path", { class: "axis", d: `M${left} ${TOP}V${floor}H${x(end)}` }),
    shape("path", { class: "steps", d: steps }),
    ...places.map(([cx, cy]) => shape("circle", { cx, cy, r: 2.5 })),
    ...[...new Set([least, most])].map((cost) =>
      shape("text", { x: left - 7, y: y(cost) + 4, "text-anchor": "end" }, String(cost)),
    ),
    shape("text", { x: left, y: HEIGHT - 6 }, "0"),
    shape("text", { x: x(end), y: HEIGHT - 6, "text-anchor": "end" }, seconds(end)),
  );
  return made;
}

export class Chart {
  readonly element = element("div", "chart");
  #points: Point[] = [];

  add(point: Point): void {
    if (this.#points.length === MOST_POINTS) {
      this.#points = this.#points.filter((_, index) => index % 2 === 0);
    }
    this.#points.push(point);
  }

  /** One plot for each priority, as their costs have nothing to do with each other. */
  draw(now: number): void {
    const levels = this.#points.at(-1)?.costs.length ?? 0;
    const width = Math.max(this.element.clientWidth, 280);
    const figures = Array.from({ length: Math.min(levels, MOST_LEVELS) }, (_, level) => {
      const which = levels > 1 ? ` ${level + 1} of ${levels}` : "";
      const caption = element("figcaption", "", `Cost${which} against time`);
      return element("figure", "", caption, plot(this.#points, level, now, width));
    });
    this.element.replaceChildren(...figures);
  }
}
