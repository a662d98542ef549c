// The list of tags, and of the zones that a search finds.

import { byId, element, setRows, setText, typed } from "./dom.js";
import { counted, duration, place, readings } from "./format.js";
import { allTags, find, stateOf } from "./search.js";
import { describeZones } from "./zones.js";

/** @import {Address} from "./address.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Entry} from "./search.js" */
/** @import {Tag} from "./tags.js" */

const MOST_ROWS = 100;

export class TagList {
  #rows = byId("rows");
  #search = typed("search", HTMLInputElement);
  #filters = [...byId("filters").querySelectorAll("input")];
  #scene;

  /** @param {Scene} scene @param {(change: Address) => void} go @param {() => void} changed */
  constructor(scene, go, changed) {
    this.#scene = scene;
    const [rows, search] = [this.#rows, this.#search];
    search.addEventListener("input", () => {
      scene.query = search.value.trim().toLowerCase();
      changed();
    });
    search.addEventListener("keydown", (event) => {
      const first = rows.querySelector("button");
      if (event.key === "Enter" && scene.query) first?.click();
      if (event.key !== "ArrowDown") return;
      event.preventDefault();
      first?.focus();
    });
    rows.addEventListener("click", ({ target }) => {
      const row = target instanceof Element && target.closest("button");
      if (!row) return;
      this.clearSearch();
      go(
        row.name === "zone"
          ? { zone: row.value, tag: undefined, filter: "all", view: "tags" }
          : { tag: row.value, view: "tags" },
      );
    });
    // The list is one Tab stop, and the arrow keys move within it.
    rows.addEventListener("keydown", (event) => {
      const row = event.target instanceof Element ? event.target : rows;
      const next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling ?? search }[event.key];
      if (!(next instanceof HTMLElement)) return;
      event.preventDefault();
      next.focus();
    });
    for (const box of this.#filters) {
      box.addEventListener("change", () => go({ filter: /** @type {Address["filter"]} */ (box.value) }));
    }
  }

  clearSearch() {
    this.#scene.query = this.#search.value = "";
  }

  /** @returns {Set<string> | undefined} the tags that are listed, unless that is all of them */
  render() {
    const scene = this.#scene;
    const all = allTags(scene);
    const found = find(scene, all);
    const tags = found.filter(({ zone }) => !zone);
    const narrowed = Boolean(scene.query || scene.zone || (scene.filter !== "all" && !scene.replay));
    this.#renderFilters(all);

    const moving = tags.filter(({ tag }) => tag && scene.isMoving(tag)).length;
    const parts = [
      (narrowed ? `${tags.length} of ` : "") + counted(all.length, "tag"),
      moving > 0 && `${moving} moving`,
      found.length > tags.length && counted(found.length - tags.length, "zone"),
      found.length > MOST_ROWS && `the first ${MOST_ROWS} are listed`,
    ];
    setText(byId("count"), parts.filter(Boolean).join(" · "));
    const { fault } = scene.inventory;
    setText(byId("list-fault"), fault && !scene.replay ? `Remembered tags cannot be read: ${fault}` : "");

    const rows = this.#rows;
    setRows(
      rows,
      found.slice(0, MOST_ROWS),
      ({ id, zone }) => (zone ? `zone ${id}` : id),
      (entry) => rowOf(scene, entry),
    );
    const stop = rows.querySelector(":focus") ?? rows.firstElementChild;
    for (const row of rows.querySelectorAll("button")) row.tabIndex = row === stop ? 0 : -1;
    return narrowed ? new Set(tags.map(({ id }) => id)) : undefined;
  }

  /** @param {Entry[]} all */
  #renderFilters(all) {
    const scene = this.#scene;
    byId("filters").hidden = Boolean(scene.replay || scene.query);
    const states = all.map((entry) => stateOf(scene, entry));
    for (const box of this.#filters) {
      box.checked = box.value === scene.filter;
      const count = states.filter((state) => state === box.value).length;
      if (box.nextElementSibling) setText(box.nextElementSibling, count.toLocaleString());
    }
  }
}

/** @param {Scene} scene @param {Entry} entry */
function rowOf(scene, entry) {
  const { id, name, tag, zone } = entry;
  const unplaced = stateOf(scene, entry) === "never_heard" ? "never heard" : "no known place";
  const values = tag && scene.site ? readings(scene.site, tag.position.values).map((reading) => reading.join(" ")) : [];
  const row = element(
    "button",
    "",
    element("i", tag ? markOf(scene, tag) : zone ? "zone" : "unheard"),
    element("span", "name", name ?? id),
    element("span", "muted", tag ? whereabouts(scene, tag) : zone ? "zone" : unplaced),
    element(
      "span",
      "more",
      element("span", "zones", tag ? describeZones(scene, tag) : ""),
      element("span", "muted", values.join(" · ")),
    ),
  );
  return Object.assign(row, { name: zone ? "zone" : "tag", value: id, title: id });
}

/** @param {Scene} scene @param {Tag} tag */
function markOf(scene, tag) {
  if (scene.isSilent(tag)) return "silent";
  const mark = scene.fixOf(tag).ambiguous ? "ambiguous" : tag.position.calibrated ? "heard" : "uncalibrated";
  return scene.isMoving(tag) ? `${mark} moving` : mark;
}

/** @param {Scene} scene @param {Tag} tag */
function whereabouts(scene, tag) {
  if (scene.isSilent(tag))
    return `${scene.isUnlocated(tag) ? "not located" : "silent"} for ${duration(scene.nowMs - tag.timeMs)}`;
  return [scene.isWeak(tag) && "weak", scene.isMoving(tag) && "moving", place(scene.fixOf(tag))]
    .filter(Boolean)
    .join(" · ");
}
