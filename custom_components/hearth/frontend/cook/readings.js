/** The large figures: each pit with its status, and each meat with its done time. */

import { visibleId } from "../lib/devices.js";
import { h, icon, moreInfo } from "../lib/dom.js";
import { duration, Formats, MINUTE } from "../lib/format.js";

/** @import { Hass } from "../lib/types.js" */
/** @import { Probe } from "./probes.js" */

/** @type {Record<string, string>} Any other status is trouble. */
const TONES = {
  off: "plain",
  lighting: "busy",
  ok: "good",
  lid_open: "busy",
  idle: "plain",
  heating: "plain",
  stall: "plain",
  finishing: "plain",
  done: "good",
  unknown: "plain",
};

/**
 * Describe a probe.
 * @param {Hass} hass
 * @param {Probe} probe
 * @param {string} color That of its line in the graph.
 */
export function readingView(hass, probe, color) {
  const { part, status, temperature, unit } = probe;
  const formats = Formats.of(hass);
  // A drop-out is no trouble at first, but neither can the pit be called OK.
  const unseen = !probe.present && status && status.state in TONES;
  const tone = unseen ? "busy" : status && (TONES[status.state] ?? "bad");
  return h(
    "section.reading",
    {
      key: part.id,
      "aria-label": part.name,
      "data-pit": probe.isPit,
      "data-spare": !probe.isPit && probe.target === undefined,
      "data-tone": tone,
      style: `--color: ${color}`,
    },
    h(
      "div.row",
      {},
      h("h3", {}, h("span.dot"), part.name),
      status &&
        h("span.status", {}, unseen ? "No reading" : hass.formatEntityState(status)),
    ),
    h(
      "div.row",
      {},
      temperature === undefined
        ? h("p.figure.quiet", { role: "img", "aria-label": "No reading" }, "–")
        : h("p.figure", {}, formats.whole(temperature), h("span.unit", {}, unit)),
      targetView(formats, probe),
    ),
    status?.attributes.air_stopped &&
      h("p.air", {}, icon("fan-off"), "Hearth has stopped the air"),
    !probe.isPit && doneView(formats, probe),
  );
}

/**
 * Describe the button that opens Home Assistant's own dialog for the target.
 * @param {Formats} formats
 * @param {Probe} probe
 */
function targetView(formats, { control, isPit, part, target, unit }) {
  if (!control) return undefined;
  const none = isPit ? "Off" : "None";
  const text = target === undefined ? none : formats.degrees(target, unit);
  return h(
    "button.target",
    { ...moreInfo(control.entity_id), "aria-label": `Target of ${part.name}: ${text}` },
    h("span", {}, h("span.label", {}, "Target"), text),
    icon("pencil-outline"),
  );
}

/**
 * @param {Formats} formats
 * @param {Probe} probe
 */
function doneView(formats, { done, earliest, latest, part, status, target }) {
  if (status?.state === "done") return undefined;
  if (done === undefined) {
    const expected = visibleId(part, "sensor.done_time") && status?.state !== "idle";
    return expected && target !== undefined && h("p.quiet", {}, "No done time yet");
  }
  const left = done - Date.now();
  // To the minute, hours ahead, would claim more than is known.
  const step = left > 30 * MINUTE ? 5 * MINUTE : MINUTE;
  const wait =
    left < MINUTE ? "any minute" : `in ${duration(Math.round(left / step) * step)}`;
  const [from, to] = [earliest, latest].map((time) => time && formats.when(time));
  const range = to ? `${from} to ${to}` : `${from} or later`;
  return h(
    "div.done",
    {},
    h("p.row", {}, h("span.label", {}, "Done at about"), h("span.label", {}, wait)),
    h(
      "p.row",
      {},
      h("span.time", {}, formats.when(done)),
      Boolean(from) && from !== to && h("span.range", {}, range),
    ),
  );
}
