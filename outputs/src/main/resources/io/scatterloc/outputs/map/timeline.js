// The time slider, which replays history.

import * as api from "./api.js";
import { byId, setText, typed } from "./dom.js";
import { dayAndTime } from "./format.js";
import { Tags } from "./tags.js";

/** @import {Scene} from "./scene.js" */

const PLAY_STEP_MS = 250;

export class Timeline {
  #slider = typed("slider", HTMLInputElement);
  #play = typed("play", HTMLButtonElement);
  #span = typed("span", HTMLSelectElement);
  #speed = typed("speed", HTMLSelectElement);
  /** @type {number | undefined} undefined when live */
  #wantedMs;
  /** @type {number | undefined} */
  #player;
  #busy = false;
  #scene;
  #changed;

  /** @param {Scene} scene @param {() => void} changed */
  constructor(scene, changed) {
    this.#scene = scene;
    this.#changed = changed;
    this.#slider.addEventListener("input", () => this.#seek(1000 * this.#slider.valueAsNumber));
    this.#span.addEventListener("change", () => this.render());
    byId("live").addEventListener("click", () => this.#goLive());
    this.#play.addEventListener("click", () => {
      if (this.#wantedMs === undefined) this.#seek(this.#storedMs().to);
      else this.#setPlaying(this.#player === undefined);
    });
  }

  render() {
    const wantedMs = this.#wantedMs;
    const live = wantedMs === undefined;
    const { status, serviceMs } = this.#scene;
    this.#slider.disabled = this.#play.disabled = !status?.history;
    this.#slider.title = status?.history ? "" : "History is off or empty";
    if (status?.history) {
      const { from, to } = this.#storedMs();
      const startMs = Math.min(Math.max(from, to - 1000 * Number(this.#span.value)), wantedMs ?? Infinity);
      this.#slider.min = String(Math.ceil(startMs / 1000));
      this.#slider.max = String(Math.ceil(to / 1000));
      this.#slider.value = live ? this.#slider.max : String(wantedMs / 1000);
    }
    const clock = status ? dayAndTime(wantedMs ?? serviceMs) : "";
    setText(byId("clock"), clock);
    this.#slider.setAttribute("aria-valuetext", clock);
    setText(this.#play, live || this.#player !== undefined ? "Pause" : "Play");
    byId("live").setAttribute("aria-pressed", String(live));
  }

  #storedMs() {
    const { status, serviceMs } = this.#scene;
    const span = status?.history;
    return span ? { from: Date.parse(span.from), to: Date.parse(span.to) } : { from: serviceMs, to: serviceMs };
  }

  /** @param {boolean} playing */
  #setPlaying(playing) {
    clearInterval(this.#player);
    this.#player = playing ? setInterval(() => this.#advance(), PLAY_STEP_MS) : undefined;
    this.render();
  }

  #advance() {
    if (document.hidden || this.#scene.fault || this.#wantedMs === undefined) return;
    const nextMs = this.#wantedMs + PLAY_STEP_MS * Number(this.#speed.value);
    if (nextMs > this.#storedMs().to) this.#goLive();
    else this.#seek(nextMs);
  }

  #goLive() {
    this.#wantedMs = this.#scene.replay = this.#scene.replayFault = undefined;
    this.#setPlaying(false);
    this.#changed();
  }

  /**
   * One request at a time: a drag skips the times that it passed meanwhile.
   * @param {number} atMs
   */
  async #seek(atMs) {
    this.#wantedMs = atMs;
    this.render();
    if (this.#busy) return;
    this.#busy = true;
    const answer = await api.tags(atMs).catch(api.explain);
    this.#busy = false;
    if (this.#wantedMs === undefined) return;
    const scene = this.#scene;
    scene.replayFault = typeof answer === "string" ? answer : undefined;
    if (typeof answer !== "string") {
      scene.replay = { tags: scene.replay?.tags ?? new Tags(), atMs };
      scene.replay.tags.replace(answer);
    }
    this.#changed();
    if (this.#wantedMs !== atMs) this.#seek(this.#wantedMs);
  }
}
