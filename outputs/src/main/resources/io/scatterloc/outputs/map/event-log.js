// The newest events, of the site or of one tag: from history, and from the stream, since history may be off or behind.

import * as api from "./api.js";

/** @import {Scene} from "./scene.js" */
/** @import {TagEvent} from "./types.js" */
/** @typedef {{tag?: string, zone?: string, motion: boolean, most: number}} Wanted */

const REFRESH_MS = 5000;
const KEPT_EVENTS = 2000;
/** History cannot be asked for one zone's events, so they are picked from this many of the site's. */
const SEARCHED_EVENTS = 2000;

/** @param {TagEvent} event */
export const keyOf = ({ time, tag, event, zone }) => `${time} ${tag} ${event} ${zone}`;

/** @param {TagEvent} event */
const isMotion = ({ event }) => event === "move" || event === "rest";

export class EventLog {
  /** @type {string | undefined} */
  fault;
  /** Motion is kept apart, so that it cannot crowd out the rarer events. @type {TagEvent[][]} */
  #heard = [[], []];
  /** @type {{key: string, atMs: number, events: TagEvent[]} | undefined} */
  #stored;
  #busy = false;
  #scene;
  #changed;

  /** @param {Scene} scene @param {() => void} changed */
  constructor(scene, changed) {
    this.#scene = scene;
    this.#changed = changed;
  }

  /** @param {TagEvent} event */
  hear(event) {
    const heard = this.#heard[Number(isMotion(event))];
    if (heard.push(event) > 2 * KEPT_EVENTS) heard.splice(0, KEPT_EVENTS);
  }

  /**
   * Returns what is at hand, newest first, and asks history if that is due.
   * @param {Wanted} wanted
   */
  newest(wanted) {
    const { tag, zone, motion, most } = wanted;
    const { replay, nowMs } = this.#scene;
    const key = JSON.stringify([wanted, Boolean(replay)]);
    const stored = this.#stored?.key === key ? this.#stored : undefined;
    if (!stored || (replay ? nowMs !== stored.atMs : Math.abs(nowMs - stored.atMs) >= REFRESH_MS))
      this.#load(key, wanted);
    const all = [...(stored?.events ?? []), ...this.#heard.flat()]
      .filter((event) => (!tag || event.tag === tag) && (!zone || event.zone === zone) && (motion || !isMotion(event)))
      .filter((event) => !replay || Date.parse(event.time) <= nowMs);
    // Times are all spelled alike. Events of one time stay in their order until the list is turned round.
    return [...new Map(all.map((event) => [keyOf(event), event])).values()]
      .sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time))
      .slice(-most)
      .reverse();
  }

  /** @param {string} key @param {Wanted} wanted */
  async #load(key, { tag, zone, motion, most }) {
    const { status, fault, replay, nowMs } = this.#scene;
    if (this.#busy || fault || !status?.history) return;
    this.#busy = true;
    const answer = await api
      .newestEvents({
        limit: String(zone ? SEARCHED_EVENTS : most),
        ...(zone ? { kinds: "enter,exit" } : motion && { kinds: "all" }),
        ...(tag && { tag }),
        ...(replay && { to: api.iso(nowMs) }),
      })
      .catch(api.explain);
    this.#busy = false;
    const failed = typeof answer === "string";
    this.fault = failed ? answer : undefined;
    this.#stored = { key, atMs: nowMs, events: failed ? [] : answer.reverse() };
    if (failed) setTimeout(() => (this.#stored = undefined), REFRESH_MS);
    this.#changed();
  }
}
