/** The arithmetic of the graph: its lines, its ranges and its ticks. */

import { convert, HOUR, MINUTE } from "../lib/format.js";

/** @import { Formats } from "../lib/format.js" */
/** @import { Cook } from "../lib/types.js" */
/** @import { Probe } from "./probes.js" */

/**
 * @typedef {object} Line A series of the log, in the graph's unit.
 * @property {string} id
 * @property {string} name
 * @property {string} color
 * @property {boolean} isTarget
 * @property {(number | null)[]} values
 */

/**
 * @typedef {object} Forecast From a meat's temperature now to its target.
 * @property {string} color
 * @property {number} from
 * @property {number} to
 * @property {number} done
 * @property {number} earliest
 * @property {number} latest
 */

const PIT_COLORS = ["deep-orange", "amber", "brown"];
const MEAT_COLORS = ["blue", "teal", "purple", "pink", "light-green", "blue-grey"];
const TICK_MINUTES = [15, 30, 60, 120, 180, 240, 360, 720, 1440];

/**
 * Return a function that gives each probe its colour: warm for pits, cool for meat.
 * @param {Probe[]} probes Those of today. One that is only in the log comes after them.
 */
export function palette(probes) {
  /** @param {boolean} isPit */
  const ids = (isPit) =>
    probes.filter((p) => p.isPit === isPit).map((p) => p.part.serial);
  const [pits, meats] = [ids(true), ids(false)];
  /** @type {(id: string | null, isPit: boolean) => string} */
  return (id, isPit) => {
    const [known, colors] = isPit ? [pits, PIT_COLORS] : [meats, MEAT_COLORS];
    if (!known.includes(id)) known.push(id);
    return `var(--${colors[known.indexOf(id) % colors.length]}-color)`;
  };
}

/**
 * Work out what the graph of a cook holds.
 * @param {Cook} cook
 * @param {Probe[]} probes
 */
export function plot(cook, probes) {
  const unit = (probes.find((probe) => probe.isPit) ?? probes[0])?.unit ?? cook.unit;
  const colorOf = palette(probes);
  const [start, step, now] = [Date.parse(cook.start), cook.interval * 1000, Date.now()];
  /** @type {Line[]} */
  const lines = cook.series
    .filter(({ role }) => role !== "blower")
    .map(({ id, name, role, quantity, values }) => ({
      id,
      name:
        (cook.running && probes.find((p) => p.part.serial === id)?.part.name) || name,
      color: colorOf(id, role === "pit"),
      isTarget: quantity === "target",
      values: values.map((v) => (v === null ? null : convert(v, cook.unit, unit))),
    }));
  /** @type {Forecast[]} */
  const forecasts = (cook.running ? probes : []).flatMap((probe) => {
    const { temperature, target, done = 0, earliest = done, latest = done } = probe;
    if (temperature === undefined || target === undefined || done <= now) return [];
    return {
      color: colorOf(probe.part.serial, false),
      from: convert(temperature, probe.unit, unit),
      to: convert(target, probe.unit, unit),
      done,
      earliest: Math.max(now, earliest),
      latest,
    };
  });

  const last = cook.running ? now : start + (cook.minutes - 1) * step;
  // An early range can be a day wide, and must not squeeze the cook out of the picture.
  const ahead = forecasts.map((f) => Math.min(f.latest, f.done + (f.done - now) / 2));
  const end = Math.max(last, start + HOUR / 2, ...ahead);
  let [low, high] = [Infinity, -Infinity];
  for (const value of [
    ...lines.flatMap((l) => l.values),
    ...forecasts.map((f) => f.to),
  ]) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  const levels = low <= high ? levelsBetween(low, high) : [0, 100];
  return { unit, lines, forecasts, start, step, now, end, levels };
}

/**
 * Return round temperatures, the first and last of which enclose a range.
 * @param {number} low
 * @param {number} high
 */
function levelsBetween(low, high) {
  const step = [5, 10, 20, 25, 50, 100].find((size) => (high - low) / size <= 5) ?? 200;
  const [first, last] = [Math.floor(low / step), Math.floor(high / step) + 1];
  return Array.from({ length: last - first + 1 }, (_, n) => (first + n) * step);
}

/**
 * Return times that are round on the user's clock.
 * @param {Formats} formats
 * @param {number} start
 * @param {number} end
 * @param {number} most How many there is room for.
 */
export function ticksBetween(formats, start, end, most) {
  const every = TICK_MINUTES.find((m) => (end - start) / MINUTE / m <= most) ?? 1440;
  const quarter = 15 * MINUTE; // Every time zone is a whole number of these from UTC.
  const ticks = [];
  for (let time = Math.ceil(start / quarter) * quarter; time <= end; time += quarter) {
    if (formats.minuteOfDay(time) % every === 0) ticks.push(time);
  }
  return ticks;
}

/**
 * Return an SVG path through values, with a gap wherever one is missing.
 * @param {(number | null)[]} values
 * @param {(index: number) => number} x
 * @param {(value: number) => number} y
 */
export function pathThrough(values, x, y) {
  return values
    .map((value, index) => {
      if (value === null) return "";
      const point = `${x(index).toFixed(1)} ${y(value).toFixed(1)}`;
      // A line of no length shows a lone reading as a dot.
      return (values[index - 1] ?? null) === null ? `M${point}h0` : `L${point}`;
    })
    .join("");
}
