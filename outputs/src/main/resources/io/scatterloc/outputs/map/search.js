// Which tags and zones the list holds, and in what order.

import { zonesOf } from "./zones.js";

/** @import {Scene} from "./scene.js" */
/** @import {Tag} from "./tags.js" */
/** @import {Zone} from "./types.js" */

/**
 * A zone, or a tag. A tag without `tag` has no known place.
 * @typedef {{id: string, name?: string, tag?: Tag, zone?: Zone, rank: number}} Entry
 */

/** A few letters such as "face" are also hexadecimal, and people mean the name. */
const RANKS = { name: 0, nameStart: 1, namePart: 2, zone: 3, id: 4, inZone: 5, idPart: 6 };
const BY_NAME = new Intl.Collator(undefined, { numeric: true });

/** Every tag, whether or not it has a place. @param {Scene} scene */
export function allTags(scene) {
  /** @type {Entry[]} */
  const entries = scene.placed.map((tag) => ({ id: tag.id, name: tag.position.name, tag, rank: 0 }));
  if (scene.replay) return entries;
  for (const { tag: id, name } of scene.inventory.items.values()) {
    if (!scene.tags.has(id) && !scene.inventory.placed.has(id)) entries.push({ id, name: name ?? undefined, rank: 0 });
  }
  return entries;
}

/** @param {Scene} scene @param {Entry} entry */
export function stateOf(scene, { id, tag }) {
  if (!tag) return scene.inventory.items.get(id)?.state;
  return scene.isWeak(tag) ? "weak" : scene.isSilent(tag) && !scene.isUnlocated(tag) ? "silent" : "heard";
}

/**
 * A search looks through everything, so that no forgotten filter hides the tag that is sought.
 * @param {Scene} scene @param {Entry[]} tags
 */
export function find(scene, tags) {
  const { query, zone, filter, replay } = scene;
  if (query) return matches(scene, tags).sort(inOrder);
  return tags
    .filter((entry) => replay || filter === "all" || stateOf(scene, entry) === filter)
    .filter(({ tag }) => !zone || (tag && zonesOf(scene, tag).includes(zone)))
    .map((entry) => Object.assign(entry, { rank: !entry.tag ? 2 : Number(scene.isSilent(entry.tag)) }))
    .sort(inOrder);
}

/** @param {Scene} scene @param {Entry[]} tags @returns {Entry[]} */
function matches(scene, tags) {
  const { query } = scene;
  const zones = (scene.site?.zones ?? []).filter(({ id, name }) => `${name}\n${id}`.toLowerCase().includes(query));
  const digits = query.replace(/^0x(?=.)/, "");
  /** @param {Entry} entry */
  const rankOf = ({ id, name = "", tag }) => {
    const at = name.toLowerCase().indexOf(query);
    if (at >= 0) return at > 0 ? RANKS.namePart : name.length > query.length ? RANKS.nameStart : RANKS.name;
    if (id === digits.padStart(id.length, "0")) return RANKS.id;
    const inside = tag && zones.length > 0 ? zonesOf(scene, tag) : [];
    if (zones.some((zone) => inside.includes(zone.id))) return RANKS.inZone;
    return id.includes(digits) ? RANKS.idPart : -1;
  };
  return [
    ...zones.map((zone) => ({ id: zone.id, name: zone.name, zone, rank: RANKS.zone })),
    ...tags.map((entry) => Object.assign(entry, { rank: rankOf(entry) })).filter(({ rank }) => rank >= 0),
  ];
}

/** Within a rank, named tags come first. @param {Entry} a @param {Entry} b */
function inOrder(a, b) {
  const byName = a.name && b.name ? BY_NAME.compare(a.name, b.name) : Number(!a.name) - Number(!b.name);
  return a.rank - b.rank || byName || (a.id < b.id ? -1 : 1);
}
