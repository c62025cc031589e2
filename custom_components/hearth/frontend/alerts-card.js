/** The house's alerts that stand. An event entity can show only the last that began. */

import { alertView } from "./lib/alerts.js";
import { Card, deviceField } from "./lib/card.js";
import { HUB, partsOf } from "./lib/devices.js";
import { h, icon } from "./lib/dom.js";
import { STYLES } from "./lib/styles.js";

/** @import { Hass } from "./lib/types.js" */

export class AlertsCard extends Card {
  static getConfigForm() {
    return {
      schema: [deviceField(HUB)],
      computeLabel: () => "Hub",
      computeHelper: () => "Leave this empty for every hub.",
    };
  }

  constructor() {
    super(STYLES);
  }

  getCardSize() {
    return 2;
  }

  /**
   * @override
   * @param {Hass} hass
   */
  view(hass) {
    const chosen = this.config.device_id;
    const hubs = partsOf(hass, HUB).filter((hub) => !chosen || hub.id === chosen);
    if (!hubs.length) return [h("p.note", {}, "No COHEAT hub was found.")];
    const views = hubs.flatMap((hub) =>
      (this.alertsOf(hub) ?? []).map((alert) => alertView(hass, hub, alert)),
    );
    const stale = this.staleView(hass, hubs);
    if (views.length) return [stale, h("div.trouble", {}, views)];
    const known = hubs.every((hub) => this.alertsOf(hub));
    return [
      stale || (known && h("p.note.good", {}, icon("check-circle"), "No alerts")),
    ];
  }
}
