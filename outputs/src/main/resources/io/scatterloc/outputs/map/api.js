// Requests to the service.

/** @import {Detail, Dwell, HeatMap, InventoryItem, Moment, Position, Site, TagEvent} from "./types.js" */

const TIMEOUT_MS = 10000;
const REPORT_TIMEOUT_MS = 120000;

/** Without the address bar's user and password, which fetch refuses. */
const BASE = new URL("api/v1/", location.origin + location.pathname);

/** @param {string} path @param {Record<string, string>} query */
export function url(path, query = {}) {
  const address = new URL(path, BASE);
  address.search = new URLSearchParams(query).toString();
  return address.href;
}

/** @param {string} address @param {AbortSignal} signal */
export async function request(address, signal = AbortSignal.timeout(TIMEOUT_MS)) {
  const response = await fetch(address, { signal, cache: "no-store" });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `HTTP ${response.status}`);
}

/** @param {unknown} fault */
export function explain(fault) {
  return fault instanceof Error && fault.name === "Error" ? fault.message : "the service does not answer";
}

/** @param {string} path @param {Record<string, string>} query */
async function allPages(path, query) {
  /** @type {any[]} */
  let items = [];
  for (;;) {
    const response = await request(url(path, query));
    items = items.concat(await response.json());
    // Only the cursor is taken, because the service does not know a reverse proxy's prefix.
    const next = /<([^>]*)>;\s*rel="next"/.exec(response.headers.get("Link") ?? "");
    const cursor = next && new URL(next[1], BASE).searchParams.get("cursor");
    if (!cursor) return items;
    query = { ...query, cursor };
  }
}

/** @param {number} timeMs */
export const iso = (timeMs) => new Date(timeMs).toISOString();

/** @returns {Promise<Site>} */
export const site = async () => (await request(url("site"))).json();

/** @param {number} [atMs] @returns {Promise<Position[]>} */
export const tags = (atMs) => allPages("tags", atMs === undefined ? {} : { at: iso(atMs) });

/** @param {number} atMs @returns {Promise<Moment>} */
export const moment = async (atMs) => (await request(url("history/moment", { at: iso(atMs) }))).json();

/** @returns {Promise<InventoryItem[]>} */
export const inventory = () => allPages("inventory", {});

/** @param {string} tag @returns {Promise<Detail>} */
export const detail = async (tag) => (await request(url(`tags/${encodeURIComponent(tag)}`))).json();

/** @param {string} tag @param {number} fromMs @param {number} toMs @returns {Promise<Position[]>} */
export const history = (tag, fromMs, toMs) =>
  allPages(`tags/${encodeURIComponent(tag)}/history`, { from: iso(fromMs), to: iso(toMs) });

/** @param {Record<string, string>} query @returns {Promise<TagEvent[]>} */
export const newestEvents = async (query) =>
  (await request(url("history/events", { ...query, order: "newest" }))).json();

/** @param {Record<string, string>} query @returns {Promise<Dwell>} */
export const dwell = (query) => report("dwell", query);

/** @param {Record<string, string>} query @returns {Promise<HeatMap>} */
export const heatMap = (query) => report("heatmap", query);

/** @param {string} path @param {Record<string, string>} query */
async function report(path, query) {
  return (await request(url(path, query), AbortSignal.timeout(REPORT_TIMEOUT_MS))).json();
}
