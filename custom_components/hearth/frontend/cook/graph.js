/** The graph of a cook, with the forecast drawn ahead. A finger or the arrow keys read it. */

import { isTrouble } from "../lib/alerts.js";
import { h } from "../lib/dom.js";
import { pathThrough, plot, ticksBetween } from "./plot.js";

/** @import { Formats } from "../lib/format.js" */
/** @import { Cook } from "../lib/types.js" */
/** @import { Forecast } from "./plot.js" */
/** @import { Probe } from "./probes.js" */

/** @typedef {(value: number) => number} Scale */

const [LEFT, RIGHT, TOP, BOTTOM] = [40, 6, 14, 24];
const TICK_WIDTH = 72;
/** @type {Record<string, number>} Rows of the log. */
const KEY_STEPS = {
  ArrowLeft: -5,
  ArrowRight: 5,
  PageDown: -60,
  PageUp: 60,
  Home: -Infinity,
  End: Infinity,
};

export class Graph {
  /** @type {number | undefined} The row of the log that is being read. */
  #row;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /** @param {number} [row] */
  #point(row) {
    this.#row = row;
    this.#changed();
  }

  /**
   * @param {Formats} formats
   * @param {Cook} cook
   * @param {Probe[]} probes
   * @param {number} width In pixels, so that the text is never scaled.
   */
  view(formats, cook, probes, width) {
    const { unit, lines, forecasts, start, step, now, end, levels } = plot(
      cook,
      probes,
    );
    const height = Math.round(Math.min(300, Math.max(200, width * 0.62)));
    const [right, floor] = [width - RIGHT, height - BOTTOM];
    const [low, high] = [Math.min(...levels), Math.max(...levels)];
    /** @type {Scale} */
    const x = (time) => LEFT + ((time - start) / (end - start)) * (right - LEFT);
    /** @type {Scale} */
    const y = (value) => floor - ((value - low) / (high - low)) * (floor - TOP);
    /** @type {Scale} */
    const xOfRow = (row) => x(start + row * step);
    /** @type {Scale} */
    const within = (row) => Math.max(0, Math.min(cook.minutes - 1, Math.round(row)));
    /** @param {PointerEvent & {currentTarget: Element}} event */
    const follow = ({ clientX, currentTarget }) => {
      const offset = clientX - currentTarget.getBoundingClientRect().left;
      this.#point(within((offset - LEFT) / (xOfRow(1) - LEFT)));
    };

    const row = within(this.#row ?? Infinity);
    const reading = this.#row !== undefined;
    const time = formats.clock(start + row * step);
    const legend = lines
      .filter((line) => !line.isTarget)
      .map(({ name, color, values }) => {
        const value = values[row] ?? null;
        const figure = value === null ? "–" : formats.degrees(value, unit);
        return { name, color, figure };
      });
    const slider = {
      width,
      height,
      tabindex: 0,
      role: "slider",
      "aria-label": `Graph of the cook, in ${unit}`,
      "aria-valuemin": 0,
      "aria-valuemax": cook.minutes - 1,
      "aria-valuenow": row,
      "aria-valuetext": [time, ...legend.map((l) => `${l.name} ${l.figure}`)].join(
        ", ",
      ),
      onpointerdown: follow,
      onpointermove: follow,
      onpointerleave: () => this.#point(),
      onblur: () => this.#point(),
      /** @param {KeyboardEvent} event */
      onkeydown: (event) => {
        const rows = KEY_STEPS[event.key];
        if (!rows) return;
        event.preventDefault();
        this.#point(within((this.#row ?? row) + rows));
      },
    };
    return h(
      "figure.graph",
      {},
      h(
        "svg",
        slider,
        levels.flatMap((level) => [
          h("path.grid", { d: `M${LEFT} ${y(level)}H${right}` }),
          h(
            "text.level",
            { x: LEFT - 6, y: y(level) + 4 },
            formats.whole(level) + (level === high ? unit : "°"),
          ),
        ]),
        ticksBetween(formats, start, end, (right - LEFT) / TICK_WIDTH)
          .filter((tick) => x(tick) < width - TICK_WIDTH / 3)
          .map((tick) => h("text", { x: x(tick), y: height - 5 }, formats.tick(tick))),
        forecasts.map((forecast) => forecastView(forecast, now, end, x, y)),
        lines.map(({ color, isTarget, values }) =>
          h(isTarget ? "path.aim" : "path.line", {
            d: pathThrough(values, xOfRow, y),
            style: `--color: ${color}`,
          }),
        ),
        cook.alerts.filter(isTrouble).map((alert) => {
          const d = `M${Math.min(right, x(Date.parse(alert.time)))} ${TOP}l-6-11h12z`;
          return h("path.mark", { d }, h("title", {}, alert.message));
        }),
        reading && h("path.cursor", { d: `M${xOfRow(row)} ${TOP}V${floor}` }),
      ),
      h(
        "figcaption",
        {},
        reading && h("b", {}, time),
        legend.map(({ name, color, figure }) =>
          h(
            "span",
            { style: `--color: ${color}` },
            h("span.dot"),
            name,
            reading && h("b", {}, figure),
          ),
        ),
        !reading && forecasts.length > 0 && h("span", {}, h("span.dash"), "Forecast"),
      ),
    );
  }
}

/**
 * Describe a straight line to the done time, in a fan from the earliest to the latest.
 * @param {Forecast} forecast
 * @param {number} now
 * @param {number} end The last time in the graph.
 * @param {Scale} x
 * @param {Scale} y
 */
function forecastView({ color, from, to, done, earliest, latest }, now, end, x, y) {
  const here = `M${x(now)} ${y(from)}`;
  const edge = Math.min(latest, end);
  const slowest = from + ((to - from) * (edge - now)) / Math.max(1, latest - now);
  return h(
    "g.forecast",
    { style: `--color: ${color}` },
    h("path.fan", { d: `${here}L${x(earliest)} ${y(to)}H${x(edge)}V${y(slowest)}z` }),
    h("path.line", { d: `${here}L${x(done)} ${y(to)}` }),
    h("circle", { cx: x(done), cy: y(to), r: 4 }),
  );
}
