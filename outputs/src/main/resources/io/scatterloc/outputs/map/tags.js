// Each tag's latest position and short trail, in bounded memory.

/** @import {Fix, Position, TagEvent} from "./types.js" */

export const TRAIL_MS = 15000;
const TRAIL_STEP_MS = 500;
const MOST_TAGS = 20000;

/** @typedef {{timeMs: number, fix: {x: number, y: number}, track: Fix}} Step */

export class Tag {
  /** @type {Step[]} oldest first */
  trail = [];

  /** @param {Position} position @param {boolean} remembered whether only the inventory knows it */
  constructor(position, remembered = false) {
    this.remembered = remembered;
    this.id = position.tag;
    this.position = position;
    this.timeMs = Date.parse(position.time);
  }

  get label() {
    return this.position.name ?? this.id;
  }

  /** @param {Position} position */
  move(position) {
    const {
      trail,
      timeMs,
      position: { x, y, track },
    } = this;
    const last = trail.at(-1);
    if (!last || timeMs - last.timeMs >= TRAIL_STEP_MS) trail.push({ timeMs, fix: { x, y }, track });
    this.position = position;
    this.timeMs = Date.parse(position.time);
    if (this.timeMs < timeMs - TRAIL_STEP_MS) trail.length = 0;
    while (trail.length > TRAIL_MS / TRAIL_STEP_MS || this.timeMs - trail[0]?.timeMs > TRAIL_MS) trail.shift();
  }

  /**
   * A tag that falls silent leaves its zones with no further position.
   * @param {TagEvent} event
   */
  hear({ event, time, zone }) {
    if (event !== "exit" || Date.parse(time) < this.timeMs) return;
    this.position.zones = this.position.zones?.filter((id) => id !== zone);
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
   * Keeps what the stream has brought meanwhile, which is newer.
   * @param {Position[]} positions
   */
  fill(positions) {
    for (const position of positions) {
      if (Date.parse(position.time) >= (this.byId.get(position.tag)?.timeMs ?? -Infinity)) this.put(position);
    }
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
