/** Write times and temperatures as the user's profile asks. */

/** @import { Hass } from "./types.js" */

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/** @type {Record<string, string>} */
const NUMBER_LOCALES = {
  comma_decimal: "en-US",
  decimal_comma: "de",
  space_comma: "fr",
  quote_decimal: "de-CH",
  none: "en-US",
};

/** @type {Record<string, [number, number]>} A unit's degrees in one °C, and at 0 °C. */
const SCALES = { "°F": [1.8, 32], K: [1, 273.15] };

/**
 * Convert a temperature.
 * @param {number} value
 * @param {string} from
 * @param {string} to
 */
export function convert(value, from, to) {
  if (from === to) return value;
  const [fromStep, fromZero] = SCALES[from] ?? [1, 0];
  const [toStep, toZero] = SCALES[to] ?? [1, 0];
  return ((value - fromZero) / fromStep) * toStep + toZero;
}

/**
 * Write a length of time, such as "3 h 20 min".
 * @param {number} ms
 */
export function duration(ms) {
  const total = Math.round(ms / MINUTE);
  const [hours, minutes] = [Math.floor(total / 60), total % 60];
  if (!hours) return `${minutes} min`;
  return minutes ? `${hours} h ${minutes} min` : `${hours} h`;
}

/** One user's formats. They are slow to make, so `Formats.of` keeps the last. */
export class Formats {
  /** @type {{key: string, formats: Formats} | undefined} */
  static #last;
  #number;
  #clock;
  #hour;
  #weekday;
  #date;
  #digits;

  /** @param {Hass} hass */
  static of(hass) {
    const key = JSON.stringify([hass.locale, hass.config.time_zone]);
    if (Formats.#last?.key !== key) Formats.#last = { key, formats: new Formats(hass) };
    return Formats.#last.formats;
  }

  /** @param {Hass} hass */
  constructor({ locale, config }) {
    const { language, number_format: numbers, time_format: times } = locale;
    const timeZone = locale.time_zone === "server" ? config.time_zone : undefined;
    const usual = new Intl.DateTimeFormat(times === "system" ? undefined : language, {
      hour: "numeric",
    }).resolvedOptions().hour12;
    const twelve = times === "12" || (times !== "24" && usual);
    const hourCycle = twelve ? "h12" : "h23";
    /** @param {Intl.DateTimeFormatOptions} options */
    const format = (options, tongue = language) =>
      new Intl.DateTimeFormat(tongue, { timeZone, hourCycle, ...options });

    this.#clock = format({ hour: "numeric", minute: "2-digit" });
    this.#hour = twelve ? format({ hour: "numeric" }) : this.#clock;
    this.#weekday = format({ weekday: "short" });
    this.#date = format({ dateStyle: "medium" });
    this.#digits = format({ timeStyle: "short", hourCycle: "h23" }, "en-GB");
    this.#number = new Intl.NumberFormat(
      numbers === "system" ? undefined : (NUMBER_LOCALES[numbers] ?? language),
      { maximumFractionDigits: 0, useGrouping: false },
    );
  }

  /** @param {number} value */
  whole(value) {
    return this.#number.format(Math.round(value) || 0);
  }

  /**
   * @param {number} value
   * @param {string} unit
   */
  degrees(value, unit) {
    return `${this.whole(value)}\u00a0${unit}`;
  }

  /** @param {number} time */
  clock(time) {
    return this.#clock.format(time).replaceAll(" ", "\u00a0");
  }

  /**
   * Write a clock time, with its day if it is so far off that one could be mistaken.
   * @param {number} time
   */
  when(time) {
    const far = Math.abs(time - Date.now()) > 16 * HOUR;
    return `${far ? `${this.#weekday.format(time)} ` : ""}${this.clock(time)}`;
  }

  /** @param {number} time */
  date(time) {
    return `${this.#weekday.format(time)} ${this.#date.format(time)}`;
  }

  /**
   * Write a time on an axis, without its minutes where it can be.
   * @param {number} time
   */
  tick(time) {
    return this.minuteOfDay(time) % 60 ? this.clock(time) : this.#hour.format(time);
  }

  /** @param {number} time */
  minuteOfDay(time) {
    const [hours, minutes] = this.#digits.format(time).split(":");
    return Number(hours) * 60 + Number(minutes);
  }
}
