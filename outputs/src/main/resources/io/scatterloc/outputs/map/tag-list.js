// The list of tags that match the search.

import { byId, element, setText } from "./dom.js";
import { duration, place } from "./format.js";

/** @import {Scene} from "./scene.js" */
/** @import {Tag} from "./tags.js" */

const MOST_ROWS = 100;
const BY_NAME = new Intl.Collator(undefined, { numeric: true });

/**
 * Named tags come first.
 * @param {Scene} scene
 */
export function foundTags(scene) {
  return [...scene.tags.values()]
    .filter((tag) => tag.matches(scene.query))
    .sort(({ position: a }, { position: b }) =>
      a.name && b.name ? BY_NAME.compare(a.name, b.name) : Number(!a.name) - Number(!b.name) || (a.tag < b.tag ? -1 : 1),
    );
}

/** @param {Scene} scene */
export function renderList(scene) {
  const found = foundTags(scene);
  const silent = found.filter((tag) => scene.isSilent(tag)).length;
  const total = `${scene.tags.size} ${scene.tags.size === 1 ? "tag" : "tags"}`;
  const parts = [scene.query ? `${found.length} of ${total}` : total];
  const moving = found.filter((tag) => scene.isMoving(tag)).length;
  if (moving > 0) parts.push(`${moving} moving`);
  if (silent > 0) parts.push(`${silent} silent`);
  if (found.length > MOST_ROWS) parts.push(`the first ${MOST_ROWS} are listed`);
  setText(byId("count"), parts.join(" · "));

  // Each tag keeps its row, so that a refresh takes away neither the focus nor a click under way.
  const rows = byId("rows");
  const listed = found.slice(0, MOST_ROWS);
  const old = new Map([...rows.querySelectorAll("button")].map((row) => [row.value, row]));
  const ids = new Set(listed.map((tag) => tag.id));
  for (const [id, row] of old) if (!ids.has(id)) row.remove();
  listed.forEach((tag, i) => {
    const row = old.get(tag.id) ?? newRow(tag);
    if (rows.children[i] !== row) rows.insertBefore(row, rows.children[i] ?? null);
    fillRow(row, scene, tag);
  });
}

/** @param {Tag} tag */
function newRow(tag) {
  const row = element("button", "", element("i", ""), element("span", "name"), element("span", "muted"));
  return Object.assign(row, { value: tag.id, title: tag.id });
}

/** @param {HTMLElement} row @param {Scene} scene @param {Tag} tag */
function fillRow(row, scene, tag) {
  const [mark, name, where] = row.children;
  const fix = scene.fixOf(tag);
  const silent = scene.isSilent(tag);
  const state = scene.isMoving(tag) ? "moving · " : "";
  mark.className = silent ? "silent" : fix.ambiguous ? "ambiguous" : tag.position.calibrated ? "heard" : "uncalibrated";
  mark.classList.toggle("moving", scene.isMoving(tag));
  setText(name, tag.label);
  setText(where, silent ? `silent for ${duration(scene.nowMs - tag.timeMs)}` : state + place(fix));
}
