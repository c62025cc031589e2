/** The form that makes a plan. What is typed is kept here, and not in the page. */

import { h, icon } from "../lib/dom.js";
import { convert } from "../lib/format.js";

/** @import { Hass } from "../lib/types.js" */
/** @import { Probe } from "./probes.js" */

/**
 * A step, as it is typed.
 * @typedef {object} Row
 * @property {number} key
 * @property {string} temperature
 * @property {string} until The device ID of a meat; or empty, for a time.
 * @property {string} probeTemperature
 * @property {string} hours
 * @property {string} minutes
 */

export const ENDINGS = {
  hold: "Hold the last temperature",
  keep_warm: "Keep warm",
  off: "Switch the pit off",
};
const MAX_STEPS = 20;

export class PlanForm {
  /** @type {Row[]} */
  #rows = [];
  #ending = "hold";
  #keys = 0;
  #unit;

  /**
   * @param {Probe} pit
   * @param {Probe[]} meats
   */
  constructor(pit, meats) {
    const meat = meats.find(({ temperature = 0, target = 0 }) => temperature < target);
    this.#unit = pit.unit;
    this.#add(`${Math.round(pit.target ?? 0) || ""}`, meat?.part.id ?? "");
  }

  /**
   * @param {string} temperature
   * @param {string} until
   */
  #add(temperature, until) {
    const blank = { probeTemperature: "", hours: "", minutes: "" };
    this.#rows.push({ key: this.#keys++, temperature, until, ...blank });
  }

  /**
   * Return the fields of `hearth.start_plan`, which checks them and names a bad step.
   * @param {Hass} hass
   */
  fields(hass) {
    /** @param {string} text */
    const degrees = (text) => {
      if (!text.trim()) return undefined;
      const value = convert(
        read(text),
        this.#unit,
        hass.config.unit_system.temperature,
      );
      return Number.isFinite(value) ? value : text;
    };
    const steps = this.#rows.map((row) => {
      const temperature = degrees(row.temperature);
      if (!row.until) {
        const minutes = read(row.hours) * 60 + read(row.minutes);
        return { temperature, duration: Number.isFinite(minutes) ? { minutes } : "?" };
      }
      const entity = Object.values(hass.entities).find(
        (e) => e.device_id === row.until,
      );
      return {
        temperature,
        probe: entity?.entity_id ?? row.until,
        probe_temperature: degrees(row.probeTemperature),
      };
    });
    return { steps, then: this.#ending };
  }

  /**
   * @param {Probe[]} meats
   * @param {() => void} changed
   */
  view(meats, changed) {
    const add = () => {
      const last = this.#rows.at(-1);
      this.#add(last?.temperature ?? "", last?.until ?? "");
      changed();
    };
    return [
      ...this.#rows.map((row) => this.#rowView(row, meats, changed)),
      this.#rows.length < MAX_STEPS &&
        h(
          "button.plain.add",
          { type: "button", onclick: add },
          icon("plus"),
          "Add a step",
        ),
      choice("Then", Object.entries(ENDINGS), this.#ending, (ending) => {
        this.#ending = ending;
      }),
    ];
  }

  /**
   * @param {Row} row
   * @param {Probe[]} meats
   * @param {() => void} changed
   */
  #rowView(row, meats, changed) {
    const name = `Step ${this.#rows.indexOf(row) + 1}`;
    /**
     * @param {string} label
     * @param {"temperature" | "probeTemperature" | "hours" | "minutes"} field
     * @param {string} [placeholder]
     */
    const input = (label, field, placeholder) => {
      /** @param {{target: HTMLInputElement}} event */
      const oninput = ({ target }) => (row[field] = target.value);
      const props = { inputmode: "decimal", maxlength: 8, autocomplete: "off" };
      return h(
        "label",
        { key: field },
        h("span.label", {}, label),
        h("input", { ...props, placeholder, value: row[field], oninput }),
      );
    };
    /** @param {{currentTarget: HTMLElement}} event */
    const remove = ({ currentTarget }) => {
      currentTarget.closest("form")?.focus(); // Or the focus would go with the button.
      this.#rows = this.#rows.filter((other) => other !== row);
      changed();
    };
    /** @type {[string, string][]} */
    const ends = meats.map(({ part }) => [part.id, part.name]);
    if (row.until && !ends.some(([id]) => id === row.until)) {
      ends.push([row.until, "An unplugged probe"]);
    }
    return h(
      "div.step",
      { key: row.key, role: "group", "aria-label": name },
      h(
        "div.row",
        {},
        h("b", {}, name),
        this.#rows.length > 1 &&
          h(
            "button.plain",
            {
              type: "button",
              "aria-label": `Remove ${name.toLowerCase()}`,
              onclick: remove,
            },
            icon("close"),
          ),
      ),
      h(
        "div.fields",
        {},
        input(`Pit (${this.#unit})`, "temperature"),
        choice("Until", [...ends, ["", "Time is up"]], row.until, (until) => {
          row.until = until;
          changed();
        }),
        row.until
          ? input(`Is at (${this.#unit})`, "probeTemperature", "Target")
          : [input("Hours", "hours", "0"), input("Minutes", "minutes", "0")],
      ),
    );
  }
}

/**
 * Read a number with a decimal point or comma. Nothing is 0, and nonsense is NaN.
 * @param {string} text
 */
function read(text) {
  return Number(text.replace(",", ".").replace("°", ""));
}

/**
 * @param {string} label
 * @param {[string, string][]} options Each a value and its text.
 * @param {string} value
 * @param {(value: string) => void} choose
 */
function choice(label, options, value, choose) {
  /** @param {{target: HTMLSelectElement}} event */
  const onchange = ({ target }) => choose(target.value);
  return h(
    "label.choice",
    {},
    h("span.label", {}, label),
    h(
      "select",
      { value, onchange },
      options.map(([key, text]) =>
        h("option", { key, value: key, selected: key === value }, text),
      ),
    ),
  );
}
