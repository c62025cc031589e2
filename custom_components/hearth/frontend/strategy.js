/**
 * The dashboard: a view for each family that the user has.
 *
 * It depends on the registries alone. Home Assistant asks for it again whenever they
 * change, and redraws only if the answer differs.
 */

import { HUB, partsOf, RELAY, STOKER, STRIP, visibleId } from "./lib/devices.js";

/** @import { Part } from "./lib/devices.js" */
/** @import { Hass } from "./lib/types.js" */

const FULL = { grid_options: { columns: "full" } };
const DAY_AND_TIME = { type: "datetime", style: "short" };

export class Strategy extends HTMLElement {
  static noEditor = true;
  static registryDependencies = ["devices", "entities"];

  static getCreateSuggestions() {
    return { title: "Hearth", icon: "mdi:fireplace" };
  }

  /**
   * @param {object} _config
   * @param {Hass} hass
   */
  static async generate(_config, hass) {
    const views = [
      view("Cook", "cook", 2, partsOf(hass, STOKER).map(cook)),
      view(
        "Rooms",
        "rooms",
        4,
        partsOf(hass, HUB).flatMap((hub) => heating(hass, hub)),
      ),
      view("Lights", "lights", 4, partsOf(hass, STRIP).map(strip)),
    ].filter(({ sections }) => sections.length);
    return { title: "Hearth", views: views.length ? views : [welcome(hass)] };
  }
}

/**
 * @param {string} title
 * @param {string} path
 * @param {number} columns
 * @param {(object | undefined)[]} sections
 */
function view(title, path, columns, sections) {
  return {
    title,
    path,
    type: "sections",
    max_columns: columns,
    sections: sections.filter(Boolean),
  };
}

/**
 * Describe a section, unless it has no cards.
 * @param {string} name Shown as plain text.
 * @param {string} icon
 * @param {(object | undefined)[]} cards
 * @param {object[]} badges
 */
function section(name, icon, cards, badges = []) {
  if (!cards.some(Boolean)) return undefined;
  const heading = { type: "heading", heading: name, icon, badges };
  return {
    type: "grid",
    cards: [heading, ...cards.filter(Boolean)],
  };
}

/**
 * Describe a tile, named without its device, unless the entity is disabled or hidden.
 * @param {Part} part
 * @param {string} key
 * @param {object} [options]
 */
function tile(part, key, options) {
  const entity = visibleId(part, key);
  if (!entity) return undefined;
  return { type: "tile", entity, name: { type: "entity" }, ...options };
}

/**
 * Describe a tile that is shown only while its entity has a value.
 * @param {Part} part
 * @param {string} key
 * @param {object} [options]
 */
function passingTile(part, key, options) {
  const entity = visibleId(part, key);
  const known = { condition: "state", entity, state_not: ["unknown", "unavailable"] };
  return tile(part, key, { visibility: [known], ...options });
}

/** @param {Part} stoker */
function cook(stoker) {
  const card = { type: "custom:hearth-cook-card", device_id: stoker.id };
  return { type: "grid", column_span: 2, cards: [card] };
}

/**
 * @param {Hass} hass
 * @param {Part} hub
 */
function heating(hass, hub) {
  const relays = partsOf(hass, RELAY, hub.entryId);
  return [house(hub), ...relays.map(room), history(relays)];
}

/** @param {Part} hub */
function house(hub) {
  const modes = { features: [{ type: "select-options" }], hide_state: true };
  const away = "datetime.away_until";
  const unset = { condition: "state", entity: visibleId(hub, away), state: "unknown" };
  const boiler = tile(hub, "binary_sensor.boiler");
  return section(hub.name, "mdi:home-thermometer", [
    { type: "custom:hearth-alerts-card", device_id: hub.id },
    tile(hub, "select.house_mode", { ...modes, ...FULL }),
    passingTile(hub, away, FULL),
    tile(hub, away, { visibility: [unset], hide_state: true, ...FULL }),
    boiler,
    tile(hub, "binary_sensor.heat_demand", boiler ? {} : FULL),
  ]);
}

/** @param {Part} relay */
function room(relay) {
  const thermostat = {
    name: "Thermostat",
    state_content: ["current_temperature", "state"],
    features: [{ type: "target-temperature" }, { type: "climate-hvac-modes" }],
  };
  // The humidity sensor is the one with no translation key.
  const badges = ["sensor.valve_position", "sensor"].flatMap((key) => {
    const entity = visibleId(relay, key);
    return entity
      ? { type: "entity", entity, tap_action: { action: "more-info" } }
      : [];
  });
  const cards = [
    tile(relay, "climate.room", { ...thermostat, ...FULL }),
    tile(relay, "sensor.room_status"),
    tile(relay, "switch.boost"),
    passingTile(relay, "sensor.boost_end", { time_format: "time", ...FULL }),
    passingTile(relay, "sensor.next_change", { time_format: DAY_AND_TIME, ...FULL }),
  ];
  return section(relay.name, "mdi:radiator", cards, badges);
}

/** @param {Part[]} relays */
function history(relays) {
  const entities = relays.flatMap((relay) => {
    const entity = visibleId(relay, "sensor.room_temperature");
    return entity ? { entity, name: relay.name } : [];
  });
  const graph = { type: "history-graph", hours_to_show: 24, entities };
  return section("The last day", "mdi:chart-line", entities.length ? [graph] : []);
}

/** @param {Part} part */
function strip(part) {
  const light = {
    name: "Light",
    features: [
      { type: "light-brightness" },
      { type: "light-color-favorites" },
      { type: "light-effect" },
    ],
  };
  const speed = { features: [{ type: "numeric-input", style: "slider" }] };
  return section(part.name, "mdi:led-strip-variant", [
    tile(part, "light.strip", { ...light, ...FULL }),
    tile(part, "sensor.program"),
    tile(part, "switch.run_program"),
    tile(part, "number.speed", { ...speed, ...FULL }),
  ]);
}

/** @param {Hass} hass */
function welcome(hass) {
  const how = hass.user?.is_admin
    ? "[Add a device](/config/integrations/dashboard/add?domain=hearth)"
    : "An administrator can add one.";
  const content = `## Nothing to show yet
A Stoker, a COHEAT hub or a light strip appears here as soon as it is added.

${how}`;
  const cards = [{ type: "markdown", content }];
  return view("Hearth", "welcome", 1, [{ type: "grid", cards }]);
}
