/** The cook card: one Stoker, with what matters most at the top. */

import { Actions, perform } from "../lib/actions.js";
import { alertView, isTrouble } from "../lib/alerts.js";
import { Card, deviceField } from "../lib/card.js";
import { partsOf, stateOf, STOKER } from "../lib/devices.js";
import { h, icon } from "../lib/dom.js";
import { duration, Formats } from "../lib/format.js";
import { keepWarmView, planView } from "./controls.js";
import { Log } from "./log.js";
import { palette } from "./plot.js";
import { probesOf } from "./probes.js";
import { readingView } from "./readings.js";
import { COOK_STYLES, PADDING } from "./styles.js";

/** @import { Part } from "../lib/devices.js" */
/** @import { Alert, Hass } from "../lib/types.js" */
/** @import { Probe } from "./probes.js" */

const TICK_MS = 15_000;
const TWO_COLUMNS_FROM = 680;
const ACKNOWLEDGE = "button.acknowledge";

export class CookCard extends Card {
  #actions = new Actions(this.redraw);
  #resizes = new ResizeObserver(this.redraw);
  /** @type {Map<string, Log>} By config entry. */
  #logs = new Map();
  #timer = 0;

  static getConfigForm() {
    /** @type {Record<string, [string, string]>} */
    const texts = {
      device_id: ["Stoker", "You can leave this empty if you have only one."],
      title: ["Title", "By default, the Stoker's name."],
    };
    return {
      schema: [deviceField(STOKER), { name: "title", selector: { text: {} } }],
      /** @param {{name: string}} field */
      computeLabel: ({ name }) => texts[name]?.[0],
      /** @param {{name: string}} field */
      computeHelper: ({ name }) => texts[name]?.[1],
    };
  }

  /** @param {Hass} hass */
  static getStubConfig(hass) {
    const [stoker] = partsOf(hass, STOKER);
    return stoker ? { device_id: stoker.id } : {};
  }

  constructor() {
    super(COOK_STYLES);
  }

  getCardSize() {
    return 12;
  }

  /** @override */
  connectedCallback() {
    super.connectedCallback();
    this.#resizes.observe(this);
    this.#timer = setInterval(this.redraw, TICK_MS);
  }

  /** @override */
  disconnectedCallback() {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    clearInterval(this.#timer);
  }

  /**
   * @override
   * @param {Hass} hass
   */
  view(hass) {
    const { device_id: chosen, title } = this.config;
    const stoker = partsOf(hass, STOKER).find(({ id }) => !chosen || id === chosen);
    if (!stoker) {
      const why = chosen
        ? "This card's Stoker has been removed or disabled. Edit the card to choose another."
        : "There is no Stoker yet. Add one to Hearth, under Devices & services.";
      return [h("p.note", {}, icon("grill-outline"), why)];
    }
    const log = this.#logOf(stoker);
    // Asking an entry that is not loaded would fill Home Assistant's log with errors.
    if (this.alertsOf(stoker)) void log.refresh(hass);
    const probes = probesOf(hass, stoker);
    const alerts = this.alertsOf(stoker) ?? [];
    const width = this.clientWidth - 2; // Less the border.
    const wide = width >= TWO_COLUMNS_FROM && log.began !== undefined;
    const graphWidth = Math.floor(wide ? width * 0.56 : width) - 2 * PADDING;
    return [
      this.staleView(hass, [stoker]),
      this.#troubleView(hass, stoker, alerts.filter(isTrouble)),
      h(
        "header.row",
        {},
        h("h2", {}, title || stoker.name),
        elapsedView(hass, log.began),
      ),
      ...alerts.filter((a) => !isTrouble(a)).map((a) => alertView(hass, stoker, a)),
      h(
        "div.columns",
        { "data-wide": wide },
        h("div.readings", {}, readingsView(hass, stoker, probes)),
        h("div.course", {}, log.graphView(hass, probes, graphWidth)),
      ),
      ...this.#controlsView(hass, probes),
      log.listView(hass, probes, width - 2 * PADDING),
    ];
  }

  /** @param {Part} stoker */
  #logOf({ entryId }) {
    const log = this.#logs.get(entryId) ?? new Log(entryId, this.#actions, this.redraw);
    this.#logs.set(entryId, log);
    return log;
  }

  /**
   * @param {Hass} hass
   * @param {Part} stoker
   * @param {Alert[]} trouble
   */
  #troubleView(hass, stoker, trouble) {
    if (!trouble.length) return undefined;
    const entity_id = stoker.entities.get(ACKNOWLEDGE)?.entity_id;
    const acknowledged = trouble.every((alert) => alert.acknowledged);
    const press = this.#actions.button(ACKNOWLEDGE, () => {
      // The button is about to go, and the focus must not go with it.
      const box = this.shadowRoot?.querySelector(".trouble");
      if (box instanceof HTMLElement) box.focus({ preventScroll: true });
      return perform(hass, "button.press", { entity_id });
    });
    return h(
      "div.trouble",
      { "data-acknowledged": acknowledged, tabindex: -1 },
      trouble.map((alert) => alertView(hass, stoker, alert)),
      !acknowledged && entity_id && h("button.acknowledge", press, "Acknowledge"),
      this.#actions.failure(ACKNOWLEDGE),
    );
  }

  /**
   * @param {Hass} hass
   * @param {Probe[]} probes
   */
  #controlsView(hass, probes) {
    const pits = probes.filter((probe) => probe.isPit);
    const meats = probes.filter((probe) => !probe.isPit && probe.present);
    return pits.map((pit) => {
      const controls = [
        ...keepWarmView(hass, pit, meats, this.#actions),
        ...planView(hass, pit, meats, this.#actions),
      ];
      const { id, name } = pit.part;
      return (
        controls.some(Boolean) &&
        h(
          "section.controls",
          { key: id, "aria-label": `Controls of ${name}` },
          pits.length > 1 && h("h3", {}, name),
          controls,
        )
      );
    });
  }
}

/**
 * @param {Hass} hass
 * @param {number} [began]
 */
function elapsedView(hass, began) {
  if (began === undefined) return undefined;
  const length = duration(Math.max(0, Date.now() - began));
  return h("p.quiet", {}, `${length}, since ${Formats.of(hass).clock(began)}`);
}

/**
 * Describe the pits, the meats, the probes with no target, and then what is missing.
 * @param {Hass} hass
 * @param {Part} stoker
 * @param {Probe[]} probes
 */
function readingsView(hass, stoker, probes) {
  const colorOf = palette(probes);
  /** @param {Probe} probe */
  const rank = ({ isPit, target }) => (isPit ? 0 : target === undefined ? 2 : 1);
  // A pit that is lost in the middle of a cook stays, to show its trouble.
  const shown = probes
    .filter(({ present, status }) => present || (status && status.state !== "off"))
    .sort((a, b) => rank(a) - rank(b));
  const views = shown.map((probe) =>
    readingView(hass, probe, colorOf(probe.part.serial, probe.isPit)),
  );
  const answers =
    probes.some((p) => p.present) || stateOf(hass, stoker, "sensor.firmware");
  if (!answers) {
    const off = h(
      "div.off",
      {},
      icon("grill-outline"),
      h("h3", {}, "The Stoker is off"),
      h("p", {}, "Or it is out of reach. Its readings come back by themselves."),
    );
    const silent = h("p.note", {}, icon("wifi-off"), "The Stoker is not answering.");
    return views.length ? [...views, silent] : [off];
  }
  const names = probes.filter((p) => !shown.includes(p)).map((p) => p.part.name);
  const missing = views.length
    ? `Unplugged: ${names.join(", ")}`
    : "No probe is plugged in.";
  return [
    ...views,
    (names.length > 0 || !views.length) &&
      h("p.note", {}, icon("power-plug-off-outline"), missing),
  ];
}
