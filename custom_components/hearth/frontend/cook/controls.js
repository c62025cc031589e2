/** What a cook can have a pit do by itself: keep the meat warm, and follow a plan. */

import { perform } from "../lib/actions.js";
import { visibleState } from "../lib/devices.js";
import { h, icon, moreInfo } from "../lib/dom.js";
import { convert, duration, Formats } from "../lib/format.js";
import { ENDINGS, PlanForm } from "./plan-form.js";

/** @import { Actions } from "../lib/actions.js" */
/** @import { Hass } from "../lib/types.js" */
/** @import { Probe } from "./probes.js" */

/**
 * The attributes of a pit's Plan step sensor.
 * @typedef {object} Plan
 * @property {Step[]} steps
 * @property {number} index
 * @property {string | null} step_ends
 * @property {keyof typeof ENDINGS} then
 */

/**
 * @typedef {object} Step
 * @property {number} temperature
 * @property {number | null} duration
 * @property {string | null} probe
 * @property {number | null} probe_temperature
 */

/**
 * The plans being typed, by their pits' device IDs. They are kept outside the cards,
 * as Home Assistant makes those anew when the dashboard changes.
 * @type {Map<string, PlanForm>}
 */
const forms = new Map();

/** @type {Set<string>} The pits whose Stop plan has been pressed once. */
const stopping = new Set();
const CONFIRM_MS = 5000;

/**
 * Describe a pit's keep warm switch, with its temperature.
 * @param {Hass} hass
 * @param {Probe} pit
 * @param {Probe[]} meats
 * @param {Actions} actions
 */
export function keepWarmView(hass, { part, unit }, meats, actions) {
  const state = visibleState(hass, part, "switch.keep_warm");
  if (!state) return [];
  const { entity_id } = state;
  const on = state.state === "on";
  const toggle = actions.button(entity_id, () =>
    perform(hass, on ? "switch.turn_off" : "switch.turn_on", { entity_id }),
  );
  const when = meats.length ? "When all meat is done" : "Needs a food probe";
  const setting = visibleState(hass, part, "number.keep_warm_temperature");
  const from = setting?.attributes.unit_of_measurement;
  const text = Formats.of(hass).degrees(
    convert(Number(setting?.state), from, unit),
    unit,
  );
  return [
    h(
      "div.control",
      {},
      icon("pot-steam-outline"),
      h("p", {}, "Keep warm", h("span.label", {}, when)),
      setting &&
        h(
          "button.plain",
          { ...moreInfo(setting.entity_id), "aria-label": `Keep warm at ${text}` },
          text,
        ),
      h("button.switch", {
        ...toggle,
        role: "switch",
        "aria-checked": `${on}`,
        "aria-label": "Keep warm",
      }),
    ),
    actions.failure(entity_id),
  ];
}

/**
 * Describe a pit's plan: the one that it follows, or the form for a new one.
 * @param {Hass} hass
 * @param {Probe} pit
 * @param {Probe[]} meats
 * @param {Actions} actions
 */
export function planView(hass, pit, meats, actions) {
  const { part } = pit;
  const entity_id = part.entities.get("climate.pit")?.entity_id;
  const form = forms.get(part.id);
  const sensor = visibleState(hass, part, "sensor.plan_step");
  const plan = /** @type {Plan | undefined} */ (
    sensor?.attributes.steps?.length ? sensor.attributes : undefined
  );
  if (part.entities.get("sensor.plan_step")?.hidden) return [];
  // A form stays through a drop-out.
  if (!plan && !(entity_id && (form || pit.present))) return [];

  const name = `plan ${part.id}`;
  const toggleForm = () => {
    if (!forms.delete(part.id)) forms.set(part.id, new PlanForm(pit, meats));
    actions.clear();
  };
  // It takes two presses, as a plan that a stray thumb has stopped must be typed again.
  const stop = actions.button(name, async () => {
    if (stopping.delete(part.id)) {
      await perform(hass, "hearth.stop_plan", { entity_id });
    } else {
      stopping.add(part.id);
      setTimeout(() => stopping.delete(part.id) && actions.clear(), CONFIRM_MS);
    }
  });
  /** @param {SubmitEvent & {target: HTMLFormElement}} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const button = event.target.parentElement?.querySelector("button.plan");
    void actions.run(name, async () => {
      await perform(hass, "hearth.start_plan", { entity_id, ...form?.fields(hass) });
      forms.delete(part.id);
      if (button instanceof HTMLElement) button.focus();
    });
  };
  const stage = plan ? `Step ${plan.index + 1} of ${plan.steps.length}` : "None";
  return [
    h(
      "div.control",
      { key: "plan" },
      icon("format-list-numbered"),
      h("p", {}, "Plan", sensor && h("span.label", {}, stage)),
      // One button for all three jobs, so that it keeps the focus.
      entity_id &&
        (plan && !form
          ? h(
              "button.plain.plan",
              stop,
              stopping.has(part.id) ? "Really stop?" : "Stop plan",
            )
          : h(
              "button.plain.plan",
              { type: "button", onclick: toggleForm },
              form ? "Cancel" : "Make a plan",
            )),
    ),
    plan && stepsView(hass, pit, plan),
    form
      ? h(
          "form",
          { onsubmit, tabindex: -1, "aria-label": `Plan for ${part.name}` },
          form.view(meats, () => actions.clear()),
          actions.failure(name),
          h("button.main", { type: "submit" }, "Start plan"),
        )
      : actions.failure(name),
  ];
}

/**
 * @param {Hass} hass
 * @param {Probe} pit
 * @param {Plan} plan
 */
function stepsView(hass, { unit }, plan) {
  const formats = Formats.of(hass);
  /** @param {number} value */
  const degrees = (value) =>
    formats.degrees(convert(value, hass.config.unit_system.temperature, unit), unit);
  const steps = plan.steps.map((step, index) => {
    const goal =
      step.probe_temperature === null ? "done" : degrees(step.probe_temperature);
    const ends = [
      step.duration && `for ${duration(step.duration * 1000)}`,
      step.probe && `until ${step.probe} is ${goal}`,
    ];
    const [past, current] = [index < plan.index, index === plan.index];
    return h(
      "li",
      { "aria-current": current && "step" },
      icon(past ? "check" : current ? "play-circle" : "circle-outline"),
      h(
        "p",
        {},
        `${degrees(step.temperature)} ${ends.filter(Boolean).join(", or ")}`,
        current &&
          plan.step_ends &&
          h("span.label", {}, `Ends at ${formats.when(Date.parse(plan.step_ends))}`),
      ),
    );
  });
  const ending = h("li", {}, icon("flag-checkered"), h("p", {}, ENDINGS[plan.then]));
  return h("ol.steps", {}, steps, ending);
}
