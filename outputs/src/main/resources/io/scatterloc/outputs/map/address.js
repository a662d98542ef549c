// What the page shows, as the end of its address: `#a1&at=2026-01-31T12:00:00Z&view=events`.

/**
 * @typedef {object} Address
 * @property {string} [tag]
 * @property {string} [zone]
 * @property {number} [atMs] a past moment
 * @property {"tags" | "events" | "reports"} [view]
 * @property {"all" | "silent" | "weak" | "never_heard"} [filter]
 * @property {number} [fromMs] the span of the reports
 * @property {number} [toMs]
 */

const VIEWS = /** @type {const} */ (["events", "reports"]);
const FILTERS = /** @type {const} */ (["silent", "weak", "never_heard"]);

/**
 * Leaves out what it cannot understand.
 * @param {string} hash @param {number | undefined} idBits unknown until the site is
 * @returns {Address}
 */
export function parseAddress(hash, idBits) {
  // In a query a plus stands for a space, but here it begins a time's zone.
  const parts = new URLSearchParams(hash.slice(1).replaceAll("+", "%2B"));
  const digits = /^#(?:0x)?0*([0-9a-f]+)(?:&|$)/.exec(hash.toLowerCase())?.[1];
  const [atMs, fromMs, toMs] = ["at", "from", "to"].map((name) => Date.parse(parts.get(name) ?? "") || undefined);
  return {
    tag: digits?.padStart(Math.ceil((idBits ?? 0) / 4), "0"),
    zone: parts.get("zone") || undefined,
    view: VIEWS.find((view) => view === parts.get("view")) ?? "tags",
    filter: FILTERS.find((filter) => filter === parts.get("filter")) ?? "all",
    atMs,
    fromMs,
    toMs,
  };
}

/** @param {Address} address */
export function linkTo({ tag, zone, atMs, view, filter, fromMs, toMs }) {
  const parts = {
    zone: zone && encodeURIComponent(zone),
    at: spell(atMs),
    view: view !== "tags" && view,
    filter: filter !== "all" && filter,
    from: spell(fromMs),
    to: spell(toMs),
  };
  const named = Object.entries(parts).flatMap(([name, value]) => (value ? [`${name}=${value}`] : []));
  return `#${[...(tag ? [tag] : []), ...named].join("&")}`;
}

/**
 * @param {Address} address
 * @param {boolean} step whether Back should return to the address before
 */
export function showAddress(address, step) {
  const hash = linkTo(address).replace(/^#$/, "");
  if (hash === location.hash) return;
  history[step ? "pushState" : "replaceState"](null, "", hash || location.pathname + location.search);
}

/** @param {number | undefined} timeMs */
function spell(timeMs) {
  return timeMs !== undefined && new Date(timeMs).toISOString().replace(".000Z", "Z");
}
