// Every string enters the page through this file, as text: names from the site file may look like markup.

/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} kind
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(kind, className, ...children) {
  const made = document.createElement(kind);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Leaves equal text alone, so that the reader's selection survives and a screen reader does not repeat it.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Replaces only the children that differ, for the same reasons.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function setChildren(parent, children) {
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) old.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild?.remove();
}

/**
 * Each item keeps its element, so that a refresh takes away neither the focus nor a click under way.
 * @template T
 * @param {Element} parent @param {T[]} items @param {(item: T) => string} keyOf
 * @param {(item: T) => HTMLElement} make
 */
export function setRows(parent, items, keyOf, make) {
  const keys = items.map(keyOf);
  const wanted = new Set(keys);
  /** @type {Map<string, Element>} */
  const old = new Map();
  for (const row of [...parent.children]) {
    const key = row.getAttribute("data-key") ?? "";
    if (wanted.has(key)) old.set(key, row);
    else row.remove();
  }
  items.forEach((item, i) => {
    const fresh = make(item);
    fresh.dataset.key = keys[i];
    const row = old.get(keys[i]) ?? fresh;
    if (row !== fresh) setChildren(row, [...fresh.children]);
    if (parent.children[i] !== row) parent.insertBefore(row, parent.children[i] ?? null);
  });
}

/** @param {string} href @param {string} className @param {(Node | string)[]} children */
export function anchor(href, className, ...children) {
  return Object.assign(element("a", className, ...children), { href });
}
