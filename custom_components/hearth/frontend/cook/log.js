/** A Stoker's cook log: the graph of this cook, and the past ones with their CSV. */

import { messageOf, perform } from "../lib/actions.js";
import { h, icon } from "../lib/dom.js";
import { duration, Formats, MINUTE } from "../lib/format.js";
import { Graph } from "./graph.js";

/** @import { Actions } from "../lib/actions.js" */
/** @import { Cook, Hass, Summary } from "../lib/types.js" */
/** @import { Probe } from "./probes.js" */

const PAGE = 5;

export class Log {
  /** @type {Summary[]} */
  #cooks = [];
  /** @type {Cook | undefined} */
  #running;
  /** @type {Cook | undefined} */
  #opened;
  #listed = PAGE;
  #failure = "";
  #due = 0;
  #fetching = false;
  #entryId;
  #actions;
  #changed;
  #graph;
  #openedGraph;

  /**
   * @param {string} entryId
   * @param {Actions} actions
   * @param {() => void} changed
   */
  constructor(entryId, actions, changed) {
    this.#entryId = entryId;
    this.#actions = actions;
    this.#changed = changed;
    this.#graph = new Graph(changed);
    this.#openedGraph = new Graph(changed);
  }

  /** When the cook that is under way began. */
  get began() {
    return this.#running && Date.parse(this.#running.start);
  }

  /**
   * Fetch the log if what we have is old. It gains a row each minute.
   * @param {Hass} hass
   */
  async refresh(hass) {
    if (this.#fetching || Date.now() < this.#due || !hass.connected) return;
    this.#fetching = true;
    try {
      /** @type {{cooks: Summary[]}} */
      const { cooks } = await this.#ask(hass, "list_cooks");
      const running = cooks.find((cook) => cook.running);
      this.#running = running && (await this.#ask(hass, "get_cook", running.cook_id));
      this.#cooks = cooks;
      this.#failure = "";
    } catch (error) {
      this.#failure = messageOf(error);
    }
    this.#due = Date.now() + (this.#running && !this.#failure ? MINUTE : MINUTE / 4);
    this.#fetching = false;
    this.#changed();
  }

  /**
   * @template T
   * @param {Hass} hass
   * @param {string} action
   * @param {string} [id]
   * @returns {Promise<T>}
   */
  #ask(hass, action, id) {
    const data = { config_entry_id: this.#entryId, cook_id: id };
    return perform(hass, `hearth.${action}`, data, true);
  }

  /**
   * Describe the graph of the cook that is under way.
   * @param {Hass} hass
   * @param {Probe[]} probes
   * @param {number} width
   */
  graphView(hass, probes, width) {
    return [
      this.#running && this.#graph.view(Formats.of(hass), this.#running, probes, width),
      this.#failure && h("p.note", {}, `The cook log cannot be read. ${this.#failure}`),
    ];
  }

  /**
   * Describe the list of cooks.
   * @param {Hass} hass
   * @param {Probe[]} probes
   * @param {number} width
   */
  listView(hass, probes, width) {
    const cooks = this.#cooks;
    if (!cooks.length) return undefined;
    const all = this.#listed >= cooks.length;
    const onclick = () => {
      this.#listed = all ? PAGE : Infinity;
      this.#changed();
    };
    return h(
      "details.cooks",
      {},
      h(
        "summary",
        {},
        icon("history"),
        h("span", {}, "Past cooks"),
        icon("chevron-down"),
      ),
      h(
        "ul",
        {},
        cooks.slice(0, this.#listed).map((c) => this.#cookView(hass, c, probes, width)),
      ),
      cooks.length > PAGE &&
        h(
          "button.plain",
          { type: "button", onclick },
          all ? "Show fewer" : `Show all ${cooks.length}`,
        ),
    );
  }

  /**
   * @param {Hass} hass
   * @param {Summary} cook
   * @param {Probe[]} probes
   * @param {number} width
   */
  #cookView(hass, cook, probes, width) {
    const formats = Formats.of(hass);
    const [id, start] = [cook.cook_id, Date.parse(cook.start)];
    const opened = this.#opened?.cook_id === id ? this.#opened : undefined;
    const title = cook.running ? "This cook" : formats.date(start);
    const facts = [formats.clock(start), duration(cook.minutes * MINUTE)];
    const text = h(
      "span",
      {},
      title,
      h("span.label", {}, [...facts, cook.probes.join(", ")].join(" · ")),
    );
    const toggle = this.#actions.button(id, async () => {
      this.#opened = opened ? undefined : await this.#ask(hass, "get_cook", id);
    });
    const csv = this.#actions.button(id, () => download(hass, cook));
    return h(
      "li",
      { key: id },
      h(
        "div.row",
        {},
        cook.running
          ? h("p.cook", {}, icon("fire"), text)
          : h(
              "button.cook",
              { ...toggle, "aria-expanded": `${Boolean(opened)}` },
              icon("chevron-right"),
              text,
            ),
        h(
          "button.plain",
          { ...csv, "aria-label": `Download CSV: ${title}, ${facts[0]}` },
          icon("download"),
          "CSV",
        ),
      ),
      this.#actions.failure(id),
      opened && this.#openedGraph.view(formats, opened, probes, width),
    );
  }
}

/**
 * Download a cook by a signed link, which also works in the phone apps.
 * @param {Hass} hass
 * @param {Summary} cook
 */
async function download(hass, cook) {
  /** @type {{path: string}} */
  const { path } = await hass.callWS({ type: "auth/sign_path", path: cook.csv_path });
  const link = document.createElement("a");
  link.href = hass.hassUrl(path);
  link.download = "";
  link.target = "_blank";
  document.body.append(link);
  link.click();
  link.remove();
}
