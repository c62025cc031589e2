/** Read a Stoker's pits and meats from their entities. Any of those may be disabled. */

import { partsOf, PROBE, stateOf, visibleState } from "../lib/devices.js";
import { convert } from "../lib/format.js";

/** @import { Part } from "../lib/devices.js" */
/** @import { Hass, State } from "../lib/types.js" */

/**
 * @typedef {object} Probe
 * @property {Part} part
 * @property {boolean} isPit
 * @property {boolean} present Whether it is plugged into a Stoker that answers.
 * @property {string} unit Its temperature sensor's, which the user can choose.
 * @property {number} [temperature]
 * @property {number} [target]
 * @property {State} [status] A pit's status, or a meat's phase.
 * @property {State} [control] The entity that sets its target.
 * @property {number} [done]
 * @property {number} [earliest]
 * @property {number} [latest]
 */

const THERMOMETER = "sensor"; // Named by its device class, so it has no translation key.

/**
 * Return a Stoker's probes, but for those whose temperature the user has hidden.
 * @param {Hass} hass
 * @param {Part} stoker
 */
export function probesOf(hass, stoker) {
  return partsOf(hass, PROBE, stoker.entryId)
    .map((part) => read(hass, part))
    .filter(({ part, isPit }) => isPit || !part.entities.get(THERMOMETER)?.hidden);
}

/**
 * @param {Hass} hass
 * @param {Part} part
 * @returns {Probe}
 */
function read(hass, part) {
  /** @param {string} key */
  const get = (key) => stateOf(hass, part, key);
  /** @param {string} key */
  const visible = (key) => visibleState(hass, part, key);
  /** @param {string} key */
  const time = (key) => Date.parse(visible(key)?.state ?? "") || undefined;
  const usual = hass.config.unit_system.temperature;
  const thermometer = hass.states[part.entities.get(THERMOMETER)?.entity_id ?? ""];
  const unit = thermometer?.attributes.unit_of_measurement ?? usual;
  /**
   * @param {string | number | null | undefined} value
   * @param {string} [from]
   */
  const degrees = (value, from = usual) => {
    const number = parseFloat(`${value}`);
    return Number.isFinite(number) ? convert(number, from, unit) : undefined;
  };

  const [climate, number] = [get("climate.pit"), get("number.target")];
  const phase = get("sensor.cook_phase");
  // A probe that has been lent a blower has the entities of both.
  const wasPit = ["climate.pit", "sensor.pit_status"].some((k) => part.entities.has(k));
  const isPit = Boolean(climate) || (wasPit && !phase);
  const target = number
    ? degrees(number.state, number.attributes.unit_of_measurement)
    : degrees(climate?.state === "heat" ? climate.attributes.temperature : null);
  return {
    part,
    isPit,
    present: Boolean(get(THERMOMETER) ?? climate ?? number ?? phase),
    unit,
    temperature:
      degrees(thermometer?.state, unit) ??
      degrees(climate?.attributes.current_temperature),
    // The Stoker's way to say that there is no target is 0 °C.
    target:
      target !== undefined && convert(target, unit, "°C") > 0.5 ? target : undefined,
    status: isPit ? get("sensor.pit_status") : visible("sensor.cook_phase"),
    control: visible("climate.pit") ?? visible("number.target"),
    done: time("sensor.done_time"),
    earliest: time("sensor.earliest_done_time"),
    latest: time("sensor.latest_done_time"),
  };
}
