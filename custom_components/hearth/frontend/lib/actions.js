/** Perform actions, and keep what went wrong where the user can read it. */

import { h } from "./dom.js";

/** @import { Hass } from "./types.js" */

/**
 * Perform an action such as "switch.turn_on", and return its response if asked.
 * @template T
 * @param {Hass} hass
 * @param {string} action
 * @param {object} data
 * @returns {Promise<T>}
 */
export async function perform(hass, action, data, wantResponse = false) {
  const [domain, service] = action.split(".");
  /** @type {{response: T}} */
  const result = await hass.callWS({
    type: "call_service",
    domain,
    service,
    service_data: data,
    return_response: wantResponse,
  });
  return result.response;
}

/**
 * Return an error's message. A lost connection is a bare number, or has no message.
 * @param {unknown} error
 */
export function messageOf(error) {
  const message = error instanceof Object && "message" in error && error.message;
  return message
    ? `${message}`.replace(/^Validation error: /, "")
    : "Home Assistant cannot be reached.";
}

/** The work that a card's controls have begun. Each control has a name. */
export class Actions {
  /** @type {Set<string>} */
  #busy = new Set();
  /** @type {{name: string, message: string} | undefined} */
  #failure;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /**
   * Return the props of a button that does some work, and ignores a second press.
   * @param {string} name
   * @param {() => Promise<unknown>} work
   */
  button(name, work) {
    return {
      type: "button",
      // A disabled button would lose the focus.
      "aria-disabled": this.#busy.has(name) && "true",
      onclick: () => this.run(name, work),
    };
  }

  /**
   * @param {string} name
   * @param {() => Promise<unknown>} work
   */
  async run(name, work) {
    if (this.#busy.has(name)) return;
    this.#busy.add(name);
    this.clear();
    try {
      await work();
    } catch (error) {
      this.#failure = { name, message: messageOf(error) };
    }
    this.#busy.delete(name);
    this.#changed();
  }

  /** Forget the last failure. */
  clear() {
    this.#failure = undefined;
    this.#changed();
  }

  /**
   * Describe why a control's work failed, if it did.
   * @param {string} name
   */
  failure(name) {
    const failure = this.#failure;
    return failure?.name === name && h("p.failure", { role: "alert" }, failure.message);
  }
}
