// Each tag's latest position and short trail, in bounded memory.

/** @import {Fix, Position} from "./types.js" */

export const TRAIL_MS = 15000;
const TRAIL_STEP_MS = 500;
const MOST_TAGS = 20000;

/** @typedef {{timeMs: number, fix: {x: number, y: number}, track: Fix}} Step */

export class Tag {
  /** @type {Step[]} oldest first */
  trail = [];

  /** @param {Position} position */
  constructor(position) {
    this.id = position.tag;
    this.position = position;
    this.timeMs = Date.parse(position.time);
  }

  get label() {
    return this.position.name ?? this.id;
  }

  /** @param {Position} position */
  move(position) {
    const { trail, timeMs, position: { x, y, track } } = this;
    const last = trail.at(-1);
    if (!last || timeMs - last.timeMs >= TRAIL_STEP_MS) trail.push({ timeMs, fix: { x, y }, track });
    this.position = position;
    this.timeMs = Date.parse(position.time);
    if (this.timeMs < timeMs - TRAIL_STEP_MS) trail.length = 0;
    while (trail.length > TRAIL_MS / TRAIL_STEP_MS || this.timeMs - trail[0]?.timeMs > TRAIL_MS) trail.shift();
  }

  /** @param {string} query in lower case */
  matches(query) {
    return this.id.includes(query) || this.label.toLowerCase().includes(query);
  }
}

export class Tags {
  /** @type {Map<string, Tag>} */
  byId = new Map();

  /** @param {Position} position */
  put(position) {
    const known = this.byId.get(position.tag);
    if (known) return known.move(position);
    if (this.byId.size >= MOST_TAGS) this.#forgetOldest();
    this.byId.set(position.tag, new Tag(position));
  }

  /**
   * Adds only the unknown tags: what the stream has brought meanwhile is newer.
   * @param {Position[]} positions
   */
  fill(positions) {
    for (const position of positions) if (!this.byId.has(position.tag)) this.put(position);
  }

  /** @param {Position[]} positions */
  replace(positions) {
    const present = new Set(positions.map((position) => position.tag));
    for (const id of this.byId.keys()) if (!present.has(id)) this.byId.delete(id);
    for (const position of positions) this.put(position);
  }

  /** A tenth at a time, so that the sort is rare. */
  #forgetOldest() {
    const byAge = [...this.byId.values()].sort((a, b) => a.timeMs - b.timeMs);
    for (const tag of byAge.slice(0, MOST_TAGS / 10)) this.byId.delete(tag.id);
  }
}
