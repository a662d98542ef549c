// The time slider, which replays history.

import { linkTo } from "./address.js";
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
  /** @type {number | undefined} */
  #player;
  #busy = false;
  #scene;
  #changed;
  #settled;

  /**
   * @param {Scene} scene @param {() => void} changed
   * @param {() => void} settled called when the time comes to rest, and not for each step of a drag or a replay
   */
  constructor(scene, changed, settled) {
    this.#settled = settled;
    this.#scene = scene;
    this.#changed = changed;
    this.#slider.addEventListener("input", () => this.#seek(1000 * this.#slider.valueAsNumber));
    this.#slider.addEventListener("change", settled);
    this.#span.addEventListener("change", () => this.render());
    byId("live").addEventListener("click", () => this.#goLive());
    this.#play.addEventListener("click", () => {
      if (this.#scene.atMs === undefined) this.#seek(this.#storedMs().to);
      else this.#setPlaying(this.#player === undefined);
      settled();
    });
  }

  /** Follows the address. @param {number | undefined} atMs */
  goTo(atMs) {
    if (atMs === this.#scene.atMs) return;
    this.#setPlaying(false);
    if (atMs !== undefined) this.#seek(atMs);
    else this.#scene.atMs = this.#scene.replay = this.#scene.replayFault = undefined;
  }

  /** Asks again for the moment, whose answer failed or has other names by now. */
  reload() {
    if (this.#scene.atMs !== undefined) this.#seek(this.#scene.atMs);
  }

  render() {
    const wantedMs = this.#scene.atMs;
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
    if (status?.history)
      byId("clock").setAttribute("href", linkTo({ ...this.#scene.address, atMs: wantedMs ?? serviceMs }));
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
    if (document.hidden || this.#scene.fault || this.#scene.replayFault || this.#scene.atMs === undefined) return;
    const nextMs = this.#scene.atMs + PLAY_STEP_MS * Number(this.#speed.value);
    if (nextMs > this.#storedMs().to) this.#goLive();
    else this.#seek(nextMs);
  }

  #goLive() {
    this.goTo(undefined);
    this.#settled();
    this.#changed();
  }

  /**
   * One request at a time: a drag skips the times that it passed meanwhile.
   * @param {number} atMs
   */
  async #seek(atMs) {
    this.#scene.atMs = atMs;
    this.render();
    if (this.#busy) return;
    this.#busy = true;
    const answer = await Promise.all([api.tags(atMs), api.moment(atMs)]).catch(api.explain);
    this.#busy = false;
    if (this.#scene.atMs === undefined) return;
    const scene = this.#scene;
    scene.replayFault = typeof answer === "string" ? answer : undefined;
    if (typeof answer !== "string") {
      scene.replay = { tags: scene.replay?.tags ?? new Tags(), atMs, moment: answer[1] };
      scene.replay.tags.replace(answer[0]);
    }
    this.#changed();
    if (this.#scene.atMs !== atMs) this.#seek(this.#scene.atMs);
  }
}
