/**
 * Describe elements, and bring the page into line with the description.
 *
 * Elements that stay are kept in place, so focus, a selection and an open list outlive
 * an update. Strings only ever become text nodes, so no name is taken for markup.
 */

/**
 * @typedef {Record<string, unknown>} Props Attributes, `key`, `value` and `on…` handlers.
 * @typedef {{tag: string, props: Props, children: Child[]}} View
 * @typedef {View | string | false | null | undefined} Child
 */

const SVG = "http://www.w3.org/2000/svg";
const HTML = "http://www.w3.org/1999/xhtml";
const TEXT = "#text";

/** @type {WeakMap<Node, {id: string, props: Props}>} */
const drawn = new WeakMap();

/**
 * Describe an element. Its tag can carry classes, as in "div.row.wide".
 * @param {string} tag
 * @param {Props} [props]
 * @param {(Child | Child[])[]} children
 * @returns {View}
 */
export function h(tag, props = {}, ...children) {
  return { tag, props, children: children.flat() };
}

/** @param {string} name Of a Material Design icon. */
export function icon(name) {
  return h("ha-icon", { icon: `mdi:${name}`, "aria-hidden": "true" });
}

/**
 * Return the props of a button that opens Home Assistant's dialog for an entity.
 * @param {string} entityId
 */
export function moreInfo(entityId) {
  const options = { detail: { entityId }, bubbles: true, composed: true };
  /** @param {Event} event */
  const onclick = ({ target }) =>
    target?.dispatchEvent(new CustomEvent("hass-more-info", options));
  return { type: "button", "aria-haspopup": "dialog", onclick };
}

/**
 * Make an element's children those described.
 * @param {Element | ShadowRoot} parent
 * @param {Child[]} children
 */
export function patch(parent, children) {
  const wanted = identify(children);
  /** @type {Map<string, ChildNode>} */
  const kept = new Map();
  for (const node of [...parent.childNodes]) {
    const id = drawn.get(node)?.id ?? "";
    if (wanted.has(id)) kept.set(id, node);
    else node.remove();
  }
  let next = parent.firstChild;
  for (const [id, view] of wanted) {
    const node = kept.get(id) ?? create(parent, view.tag);
    if (node instanceof Element) update(node, view);
    else if (node.nodeValue !== view.props.text) node.nodeValue = `${view.props.text}`;
    drawn.set(node, { id, props: view.props });
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/**
 * Name each child by its tag, its key, and its place among those that share both.
 * @param {Child[]} children
 */
function identify(children) {
  /** @type {Map<string, View>} */
  const views = new Map();
  for (const child of children) {
    if (!child) continue;
    const view = typeof child === "string" ? h(TEXT, { text: child }) : child;
    let id = `${view.tag} ${view.props.key}`;
    while (views.has(id)) id += "+";
    views.set(id, view);
  }
  return views;
}

/**
 * @param {Element | ShadowRoot} parent
 * @param {string} tag
 */
function create(parent, tag) {
  if (tag === TEXT) return document.createTextNode("");
  const [name = "", ...classes] = tag.split(".");
  const drawing = name === "svg" || parent instanceof SVGElement;
  const element = document.createElementNS(drawing ? SVG : HTML, name);
  if (classes.length) element.classList.add(...classes);
  return element;
}

/**
 * @param {Element} element
 * @param {View} view
 */
function update(element, { props, children }) {
  patch(element, children); // First, as a list's value is one of its options.
  const before = drawn.get(element)?.props ?? {};
  for (const name of Object.keys({ ...before, ...props })) {
    const value = props[name];
    if (name === "key" || value === before[name]) continue;
    if (name === "value" || name.startsWith("on")) {
      if (Reflect.get(element, name) !== value) Reflect.set(element, name, value);
    } else if (value === undefined || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : `${value}`);
  }
}
