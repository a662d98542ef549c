// Fetches what is known of the chosen tag: its links, or its trail in the past.

import * as api from "./api.js";

/** @import {Scene} from "./scene.js" */

const STORED_TRAIL_MS = 60000;

export class ChosenLoader {
  #busy = false;
  #again = false;
  #scene;
  #changed;

  /** @param {Scene} scene @param {() => void} changed */
  constructor(scene, changed) {
    this.#scene = scene;
    this.#changed = changed;
  }

  /** One request at a time, however often it is called. */
  async refresh() {
    const { chosen } = this.#scene;
    this.#again = this.#busy;
    if (this.#busy || !chosen) return;
    this.#busy = true;
    chosen.fault = await this.#load(chosen).then(() => undefined, api.explain);
    if (chosen.fault) chosen.detail = undefined;
    this.#busy = false;
    this.#changed();
    if (this.#again) this.refresh();
  }

  /** @param {NonNullable<Scene["chosen"]>} chosen */
  async #load(chosen) {
    const { replay, nowMs, chosenTag } = this.#scene;
    if (!chosenTag || chosenTag.remembered) return;
    if (replay) {
      const positions = await api.history(chosen.id, nowMs - STORED_TRAIL_MS, nowMs);
      chosen.trail = positions.map((fix) => ({ timeMs: Date.parse(fix.time), fix, track: fix.track }));
    } else if (chosenTag.position.time !== chosen.detail?.position.time) {
      chosen.detail = await api.detail(chosen.id);
    }
  }
}
