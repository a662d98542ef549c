// What the page shows now. Everything that draws reads it from here.

import { Inventory } from "./inventory.js";
import { Tags } from "./tags.js";

/** @import {Address} from "./address.js" */
/** @import {Tag, Step} from "./tags.js" */
/** @import {Detail, HeatMap, Moment, Site, Status} from "./types.js" */

/** A year's lost and departed tags would bury the map, so older ones are drawn only when they are looked for. */
const DRAWN_SILENCE_MS = 86400000;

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
  inventory = new Inventory();

  /** @type {number | undefined} the past moment that is asked for; undefined when live */
  atMs;
  /** @type {{tags: Tags, atMs: number, moment: Moment} | undefined} shown instead of the live tags */
  replay;
  /** @type {string | undefined} */
  replayFault;

  /** @type {{id: string, detail?: Detail, trail: Step[], fault?: string} | undefined} */
  chosen;
  /** @type {string | undefined} the id of the zone to which the lists are narrowed */
  zone;
  /** @type {Address["view"]} */
  view = "tags";
  /** @type {Address["filter"]} */
  filter = "all";
  /** @type {{fromMs: number, toMs: number} | undefined} of the reports */
  span;
  query = "";
  layers = { raw: false, trails: true, circles: true };
  /** @type {Set<string> | undefined} the tags that a narrowed list holds */
  highlighted;
  /** @type {HeatMap | undefined} */
  heat;

  /** @returns {Address} */
  get address() {
    const { chosen, zone, atMs, view, filter, span } = this;
    return { tag: chosen?.id, zone, atMs, view, filter, ...(view === "reports" && span) };
  }

  /** The tags heard since the service began, or those of the past moment. */
  get tags() {
    return (this.replay?.tags ?? this.live).byId;
  }

  /** Every tag that has a place, the remembered ones too. */
  get placed() {
    const placed = [...this.tags.values()];
    if (!this.replay) for (const tag of this.inventory.placed.values()) if (!this.tags.has(tag.id)) placed.push(tag);
    return placed;
  }

  get drawn() {
    const { replay, nowMs, highlighted, chosen } = this;
    return this.placed.filter(
      ({ id, timeMs }) => replay || nowMs - timeMs < DRAWN_SILENCE_MS || highlighted?.has(id) || id === chosen?.id,
    );
  }

  get nowMs() {
    return this.replay?.atMs ?? this.serviceMs;
  }

  get chosenTag() {
    const id = this.chosen?.id ?? "";
    return this.tags.get(id) ?? (this.replay ? undefined : this.inventory.placed.get(id));
  }

  get chosenZone() {
    return this.site?.zones.find(({ id }) => id === this.zone);
  }

  /** Links are not stored, so a replay has none. */
  get detail() {
    return this.replay ? undefined : this.chosen?.detail;
  }

  /** A tag has its name even at a time when it was not heard. @param {string} id */
  nameOf(id) {
    return this.tags.get(id)?.position.name ?? this.inventory.items.get(id)?.name ?? undefined;
  }

  /** @param {string} id */
  zoneName(id) {
    return this.site?.zones.find((zone) => zone.id === id)?.name ?? id;
  }

  /** @param {Tag} tag */
  fixOf(tag) {
    return this.layers.raw ? tag.position : tag.position.track;
  }

  /** @param {Tag} tag */
  isMoving(tag) {
    return tag.position.track.moving === true && !this.isSilent(tag);
  }

  /** History gives only tags that were not silent, although a thinned one's position may be old. @param {Tag} tag */
  isSilent(tag) {
    return !this.replay && (tag.remembered || this.nowMs - tag.timeMs > 1000 * (this.site?.silent_s ?? Infinity));
  }

  /** Whether its packets still come, although they give no position. @param {Tag} tag */
  isUnlocated(tag) {
    const item = this.inventory.items.get(tag.id);
    if (!this.isSilent(tag) || !item?.time || item.state === "silent") return false;
    return item.time !== item.position_time && Date.parse(item.time) > tag.timeMs;
  }

  /** @param {Tag} tag */
  isWeak(tag) {
    const heard = !this.isSilent(tag) || this.isUnlocated(tag);
    return !this.replay && heard && this.inventory.items.get(tag.id)?.state === "weak";
  }
}
