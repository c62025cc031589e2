/** What our cards share: their settings, the alerts, and drawing at most once a frame. */

import { AlertFeed } from "./alerts.js";
import { DOMAIN } from "./devices.js";
import { h, patch } from "./dom.js";

/** @import { Part } from "./devices.js" */
/** @import { Child } from "./dom.js" */
/** @import { Hass } from "./types.js" */

/** @typedef {{device_id?: string, title?: string}} Config */

/** @abstract */
export class Card extends HTMLElement {
  /** @type {Config} */
  config = {};
  /** @type {Hass | undefined} */
  #hass;
  /** @type {AlertFeed | undefined} */
  #feed;
  #root = this.attachShadow({ mode: "open" });
  #styles;
  #frame = 0;

  /** @param {string} styles */
  constructor(styles) {
    super();
    this.#styles = styles;
  }

  /** @param {Config} config */
  setConfig(config) {
    for (const name of /** @type {const} */ (["device_id", "title"])) {
      if (typeof (config[name] ?? "") !== "string") {
        throw new Error(`${name} must be text`);
      }
    }
    this.config = config;
    this.redraw();
  }

  /** @param {Hass | undefined} hass */
  set hass(hass) {
    this.#hass = hass;
    this.redraw();
  }

  get hass() {
    return this.#hass;
  }

  /**
   * Return the alerts of a Stoker or a hub, if they are known.
   * @param {Part} owner
   */
  alertsOf({ entryId }) {
    return this.#feed?.alerts?.[entryId];
  }

  /**
   * Describe why the card cannot be trusted, so that silence is not taken for good news.
   * @param {Hass} hass
   * @param {Part[]} owners
   */
  staleView(hass, owners) {
    const stopped = this.#feed?.alerts && owners.find((owner) => !this.alertsOf(owner));
    const why = hass.connected
      ? stopped &&
        `Hearth is not running for ${stopped.name}, and cannot warn of trouble.`
      : "No connection to Home Assistant. What you see here is old.";
    return why && h("p.stale", { role: "alert" }, why);
  }

  connectedCallback() {
    this.redraw();
  }

  disconnectedCallback() {
    this.#feed?.stop();
    this.#feed = undefined;
  }

  getGridOptions() {
    return { columns: "full", min_columns: 9 };
  }

  redraw = () => {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const hass = this.#hass;
      if (!hass || !this.isConnected) return;
      this.#feed ??= new AlertFeed(hass.connection, this.redraw);
      const card = h("ha-card", {}, this.view(hass));
      patch(this.#root, [h("style", {}, this.#styles), card]);
    });
  };

  /**
   * Describe what is on the card.
   * @param {Hass} _hass
   * @returns {Child[]}
   */
  view(_hass) {
    return [];
  }
}

/**
 * Describe the field of a visual editor that chooses a device.
 * @param {string} model
 */
export function deviceField(model) {
  const filter = { integration: DOMAIN, model };
  return { name: "device_id", selector: { device: { filter } } };
}
