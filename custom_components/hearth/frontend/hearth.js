/** The module that Home Assistant loads into every page. */

import { AlertsCard } from "./alerts-card.js";
import { CookCard } from "./cook/card.js";
import { Strategy } from "./strategy.js";

// Home Assistant replaces the registry of elements as it starts.
void customElements.whenDefined("home-assistant").then(() => {
  // A page that stays open through an upgrade is given the new module too.
  if (customElements.get("hearth-cook-card")) return;
  customElements.define("hearth-cook-card", CookCard);
  customElements.define("hearth-alerts-card", AlertsCard);
  customElements.define("ll-strategy-dashboard-hearth", Strategy);

  /** @type {Window & {customCards?: object[], customStrategies?: object[]}} */
  const page = window;
  (page.customCards ??= []).push(
    {
      type: "hearth-cook-card",
      name: "Hearth cook",
      description: "A Stoker's pit, meat, graph, trouble, plan and past cooks.",
      preview: true,
    },
    {
      type: "hearth-alerts-card",
      name: "Hearth house alerts",
      description: "What is wrong with the heating at this moment.",
      preview: true,
    },
  );
  (page.customStrategies ??= []).push({
    type: "hearth",
    strategyType: "dashboard",
    name: "Hearth",
    description: "Your cooks, rooms and light strips. It keeps itself up to date.",
  });
});
