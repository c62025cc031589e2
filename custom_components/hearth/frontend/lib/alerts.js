/** Follow the alerts that stand, and describe them. */

import { stateOf } from "./devices.js";
import { h, icon } from "./dom.js";
import { Formats } from "./format.js";

/** @import { Part } from "./devices.js" */
/** @import { Alert, Connection, Hass } from "./types.js" */

const NEWS = new Set(["pit_ready", "nearly_done", "done", "plan_step"]);
const RETRY_MS = 3000;

/** @param {{kind: string}} alert */
export function isTrouble({ kind }) {
  return !NEWS.has(kind);
}

/**
 * A subscription that outlives a restart of Home Assistant.
 *
 * The connection's own renewal is tried only once, and that can be before Hearth has
 * loaded. Trouble would then never be shown again.
 */
export class AlertFeed {
  /** @type {Record<string, Alert[]> | undefined} By loaded entry, once known. */
  alerts;
  #connection;
  #changed;
  /** @type {(() => Promise<void>) | undefined} */
  #unsubscribe;
  #attempt = 0;
  #retry = 0;

  /**
   * @param {Connection} connection
   * @param {() => void} changed
   */
  constructor(connection, changed) {
    this.#connection = connection;
    this.#changed = changed;
    connection.addEventListener("ready", this.#subscribe);
    connection.addEventListener("disconnected", this.#forget);
    void this.#subscribe();
  }

  stop() {
    this.#connection.removeEventListener("ready", this.#subscribe);
    this.#connection.removeEventListener("disconnected", this.#forget);
    this.#end();
  }

  #end() {
    this.#unsubscribe?.().catch(() => undefined); // It ends with the connection anyway.
    this.#forget();
  }

  #forget = () => {
    this.#attempt += 1;
    this.#unsubscribe = undefined;
    clearTimeout(this.#retry);
  };

  #subscribe = async () => {
    this.#end();
    const attempt = this.#attempt;
    /** @param {{alerts: Record<string, Alert[]>}} event */
    const take = ({ alerts }) => {
      this.alerts = alerts;
      this.#changed();
    };
    try {
      const unsubscribe = await this.#connection.subscribeMessage(
        take,
        { type: "hearth/subscribe_alerts" },
        { resubscribe: false },
      );
      if (attempt === this.#attempt) this.#unsubscribe = unsubscribe;
      else await unsubscribe();
    } catch {
      if (attempt !== this.#attempt) return;
      this.alerts = {};
      this.#changed();
      this.#retry = setTimeout(this.#subscribe, RETRY_MS);
    }
  };
}

/**
 * Describe an alert, headed by its kind.
 * @param {Hass} hass
 * @param {Part} owner The Stoker or the hub, whose alert entity translates the kinds.
 * @param {Alert} alert
 */
export function alertView(hass, owner, alert) {
  const time = Formats.of(hass).when(Date.parse(alert.began));
  const key = `${alert.device_id} ${alert.kind}`;
  if (!isTrouble(alert)) {
    return h(
      "div.news",
      { key, role: "status" },
      icon(alert.kind === "done" ? "check-circle" : "information-outline"),
      h("p", {}, alert.message, " ", h("span.quiet", {}, time)),
    );
  }
  const event = stateOf(hass, owner, "event.alert");
  const kind = event
    ? hass.formatEntityAttributeValue(event, "event_type", alert.kind)
    : alert.kind.replaceAll("_", " ");
  return h(
    "div.alert",
    { key },
    icon("alert"),
    h(
      "div",
      {},
      // Only the heading is read out unasked, as the figures keep changing.
      h("h3", {}, h("span", { role: "alert" }, kind)),
      h("p", {}, alert.message),
      h("p.since", {}, `Since ${time}`, alert.acknowledged && " · Acknowledged"),
    ),
  );
}
