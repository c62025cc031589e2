/** Find Hearth's devices and entities in the registries, whatever they are called. */

/** @import { Entity, Hass, State } from "./types.js" */

/**
 * A device with its entities. Each goes by its domain and translation key, as in
 * "sensor.pit_status", or by its domain alone if it has no such key.
 * @typedef {object} Part
 * @property {string} id
 * @property {string} entryId
 * @property {string} name
 * @property {string | null} model
 * @property {string | null} serial
 * @property {Map<string, Entity>} entities
 */

export const DOMAIN = "hearth";
export const STOKER = "Stoker";
export const PROBE = "Probe";
export const HUB = "COHEAT hub";
export const RELAY = "COHEAT relay";
export const STRIP = "Light strip";

/** @type {{devices?: object, entities?: object, parts: Part[]}} */
let found = { parts: [] };

/**
 * Return the enabled devices of one model, by name.
 * @param {Hass} hass
 * @param {string} model
 * @param {string} [entryId] Only those of this config entry.
 */
export function partsOf(hass, model, entryId) {
  const { devices, entities } = hass;
  // Cards ask at every change of state, and the registries seldom change.
  if (found.devices !== devices || found.entities !== entities) {
    found = { devices, entities, parts: findParts(hass) };
  }
  return found.parts.filter(
    (part) => part.model === model && (!entryId || part.entryId === entryId),
  );
}

/** @param {Hass} hass */
function findParts(hass) {
  /** @type {Map<string | undefined, Part>} */
  const parts = new Map();
  for (const device of Object.values(hass.devices)) {
    if (device.disabled_by || !device.identifiers.some(([d]) => d === DOMAIN)) continue;
    parts.set(device.id, {
      id: device.id,
      entryId: device.config_entry_id,
      name: device.name_by_user ?? device.name ?? "",
      model: device.model,
      serial: device.serial_number,
      entities: new Map(),
    });
  }
  for (const entity of Object.values(hass.entities)) {
    if (entity.platform !== DOMAIN) continue;
    const [domain] = entity.entity_id.split(".");
    const key = [domain, entity.translation_key].filter(Boolean).join(".");
    parts.get(entity.device_id)?.entities.set(key, entity);
  }
  const { compare } = new Intl.Collator(hass.locale.language, { numeric: true });
  return [...parts.values()].sort((a, b) => compare(a.name, b.name));
}

/**
 * Return the ID of a part's entity, unless the user has disabled or hidden it.
 * @param {Part} part
 * @param {string} key
 */
export function visibleId(part, key) {
  const entity = part.entities.get(key);
  return entity?.hidden ? undefined : entity?.entity_id;
}

/**
 * Return the state of a part's entity, hidden or not, unless it is unavailable.
 * @param {Hass} hass
 * @param {Part} part
 * @param {string} key
 * @returns {State | undefined}
 */
export function stateOf(hass, part, key) {
  const state = hass.states[part.entities.get(key)?.entity_id ?? ""];
  return state?.state === "unavailable" ? undefined : state;
}

/**
 * Return the state of a part's entity, unless it is unavailable or hidden.
 * @param {Hass} hass
 * @param {Part} part
 * @param {string} key
 */
export function visibleState(hass, part, key) {
  return visibleId(part, key) ? stateOf(hass, part, key) : undefined;
}
