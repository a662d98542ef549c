// Fetches what is known of the chosen tag: its links, trail and events.

import * as api from "./api.js";

/** @import {Scene} from "./scene.js" */
/** @import {TagEvent} from "./types.js" */

const STORED_TRAIL_MS = 60000;
const EVENT_SPAN_MS = 3600000;
const EVENT_REFRESH_MS = 5000;
const SHOWN_EVENTS = 8;
const KEPT_EVENTS = 2000;

export class ChosenLoader {
  /** @type {TagEvent[]} from the stream, since history may be off or behind */
  #heard = [];
  /** @type {{owner: object, atMs: number, events: TagEvent[]} | undefined} */
  #stored;
  #busy = false;
  #again = false;
  #scene;
  #changed;

  /** @param {Scene} scene @param {() => void} changed */
  constructor(scene, changed) {
    this.#scene = scene;
    this.#changed = changed;
  }

  /** @param {TagEvent} event */
  hear(event) {
    if (this.#heard.push(event) > 2 * KEPT_EVENTS) this.#heard.splice(0, KEPT_EVENTS);
  }

  /** One request at a time, however often it is called. */
  async refresh() {
    const { chosen } = this.#scene;
    this.#again = this.#busy;
    if (this.#busy || !chosen) return;
    this.#busy = true;
    chosen.fault = await this.#load(chosen).then(() => undefined, api.explain);
    this.#busy = false;
    this.#changed();
    if (this.#again) this.refresh();
  }

  /** @param {NonNullable<Scene["chosen"]>} chosen */
  async #load(chosen) {
    const { replay, nowMs, chosenTag, status } = this.#scene;
    if (replay) {
      const positions = await api.history(chosen.id, nowMs - STORED_TRAIL_MS, nowMs);
      chosen.trail = positions.map((fix) => ({ timeMs: Date.parse(fix.time), fix, track: fix.track }));
    } else if (chosenTag && chosenTag.position.time !== chosen.detail?.position.time) {
      chosen.detail = await api.detail(chosen.id);
    }
    const fresh = this.#stored?.owner === chosen && Math.abs(nowMs - this.#stored.atMs) < EVENT_REFRESH_MS;
    if (!fresh) {
      const events = status?.history
        ? await api.events(chosen.id, nowMs - EVENT_SPAN_MS, nowMs + EVENT_REFRESH_MS)
        : [];
      this.#stored = { owner: chosen, atMs: nowMs, events };
    }
    const all = [...(this.#stored?.events ?? []), ...this.#heard.filter((event) => event.tag === chosen.id)];
    const distinct = new Map(all.map((event) => [`${event.time} ${event.event} ${event.zone}`, event]));
    chosen.events = [...distinct.values()]
      .filter((event) => !replay || Date.parse(event.time) <= nowMs)
      .sort((a, b) => Date.parse(a.time) - Date.parse(b.time))
      .slice(-SHOWN_EVENTS)
      .reverse();
  }
}
