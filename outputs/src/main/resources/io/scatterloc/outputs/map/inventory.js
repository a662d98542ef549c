// Every tag that the service has ever heard or been told of.

import * as api from "./api.js";
import { Tag } from "./tags.js";

/** @import {InventoryItem} from "./types.js" */

const LEAST_GAP_MS = 5000;
/** A large inventory is read less often. The stream keeps the tags that are being heard up to date. */
const GAP_MS_PER_TAG = 5;

export class Inventory {
  /** @type {Map<string, InventoryItem>} */
  items = new Map();
  /** @type {Map<string, Tag>} those that have a last place */
  placed = new Map();
  /** @type {string | undefined} */
  fault;
  #dueMs = 0;
  #busy = false;

  expire() {
    this.#dueMs = 0;
  }

  /** @returns {Promise<boolean>} whether it was due */
  async refresh() {
    if (this.#busy || performance.now() < this.#dueMs) return false;
    this.#busy = true;
    this.#dueMs = performance.now() + Math.max(LEAST_GAP_MS, GAP_MS_PER_TAG * this.items.size);
    const answer = await api.inventory().catch(api.explain);
    this.#busy = false;
    if (typeof answer === "string") {
      this.fault = answer;
      this.#dueMs = Math.min(this.#dueMs, performance.now() + LEAST_GAP_MS);
      return true;
    }
    this.fault = undefined;
    this.items = new Map(answer.map((item) => [item.tag, item]));
    this.placed = new Map(answer.flatMap(atLastPlace).map((tag) => [tag.id, tag]));
    return true;
  }
}

/** @param {InventoryItem} item */
function atLastPlace({ tag, name, position_time: time, x, y, z, radius95_m, calibrated, values }) {
  if (time === null || x === null || y === null) return [];
  const track = { x, y, z: z ?? undefined, radius95_m: radius95_m ?? 0, ambiguous: false };
  const known = { tag, time, name: name ?? undefined, values: values ?? undefined };
  return [new Tag({ ...track, ...known, track, calibrated: calibrated ?? true }, true)];
}
