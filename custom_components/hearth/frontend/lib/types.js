/** What we use of Home Assistant's frontend, and what the integration sends. */

/**
 * @typedef {object} State
 * @property {string} entity_id
 * @property {string} state
 * @property {Record<string, any>} attributes
 */

/**
 * An entity in the registry. The frontend is not told of disabled ones.
 * @typedef {object} Entity
 * @property {string} entity_id
 * @property {string} [platform]
 * @property {string} [device_id]
 * @property {string} [translation_key]
 * @property {boolean} [hidden]
 */

/**
 * @typedef {object} Device
 * @property {string} id
 * @property {string} config_entry_id
 * @property {[string, string][]} identifiers
 * @property {string | null} name
 * @property {string | null} name_by_user
 * @property {string | null} model
 * @property {string | null} serial_number
 * @property {string | null} disabled_by
 */

/**
 * @typedef {object} Connection
 * @property {<T>(
 *   listener: (event: T) => void, message: object, options: {resubscribe: boolean}
 * ) => Promise<() => Promise<void>>} subscribeMessage
 * @property {(type: string, listener: () => void) => void} addEventListener
 * @property {(type: string, listener: () => void) => void} removeEventListener
 */

/**
 * @typedef {object} Hass
 * @property {Record<string, State | undefined>} states
 * @property {Record<string, Entity>} entities
 * @property {Record<string, Device>} devices
 * @property {{time_zone: string, unit_system: {temperature: string}}} config
 * @property {{
 *   language: string, number_format: string, time_format: string, time_zone: string
 * }} locale
 * @property {{is_admin: boolean}} [user]
 * @property {boolean} connected
 * @property {Connection} connection
 * @property {<T>(message: object) => Promise<T>} callWS
 * @property {(path: string) => string} hassUrl
 * @property {(state: State, value?: string) => string} formatEntityState
 * @property {(state: State, name: string, value: string) => string} formatEntityAttributeValue
 */

/**
 * An alert that stands.
 * @typedef {object} Alert
 * @property {string | null} device_id
 * @property {string} kind
 * @property {string} message
 * @property {string} began
 * @property {boolean} acknowledged
 */

/**
 * A cook, as `hearth.list_cooks` gives it.
 * @typedef {object} Summary
 * @property {string} cook_id
 * @property {string} start
 * @property {boolean} running
 * @property {number} minutes
 * @property {string[]} probes
 * @property {string} csv_path
 */

/**
 * @typedef {object} Series
 * @property {string} id
 * @property {string} name
 * @property {"pit" | "food" | "blower"} role
 * @property {"temperature" | "target" | "output"} quantity
 * @property {(number | null)[]} values
 */

/**
 * A cook, as `hearth.get_cook` gives it.
 * @typedef {Summary & {
 *   unit: string,
 *   interval: number,
 *   series: Series[],
 *   alerts: {time: string, kind: string, message: string}[],
 * }} Cook
 */

export {};
