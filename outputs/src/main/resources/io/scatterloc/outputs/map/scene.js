// What the page shows now. Everything that draws reads it from here.

import { Tags } from "./tags.js";

/** @import {Tag, Step} from "./tags.js" */
/** @import {Detail, Site, Status, TagEvent} from "./types.js" */

export class Scene {
  /** @type {Site | undefined} */
  site;
  /** @type {Status | undefined} */
  status;
  /** @type {string | undefined} why the stream is down */
  fault;
  /** The service's clock at its last status. The browser's may be wrong by any amount. */
  serviceMs = 0;
  live = new Tags();
  /** @type {{tags: Tags, atMs: number} | undefined} shown instead of the live tags */
  replay;
  /** @type {string | undefined} */
  replayFault;

  /** @type {{id: string, detail?: Detail, trail: Step[], events: TagEvent[], fault?: string} | undefined} */
  chosen;
  query = "";
  layers = { raw: false, trails: true, circles: true };

  get tags() {
    return (this.replay?.tags ?? this.live).byId;
  }

  get nowMs() {
    return this.replay?.atMs ?? this.serviceMs;
  }

  get chosenTag() {
    return this.chosen && this.tags.get(this.chosen.id);
  }

  /** Links are not stored, so a replay has none. */
  get detail() {
    return this.replay ? undefined : this.chosen?.detail;
  }

  /** @param {Tag} tag */
  fixOf(tag) {
    return this.layers.raw ? tag.position : tag.position.track;
  }

  /** @param {Tag} tag */
  isMoving(tag) {
    return tag.position.track.moving === true && !this.isSilent(tag);
  }

  /** @param {Tag} tag */
  isSilent(tag) {
    return this.nowMs - tag.timeMs > 1000 * (this.site?.silent_s ?? Infinity);
  }
}
