// The panel beside the map, which shows one of its sections at a time.

import { byId, setText } from "./dom.js";
import { renderSiteEvents, renderTagEvents } from "./event-list.js";
import { EventLog } from "./event-log.js";
import { Reports } from "./reports.js";
import { TagList } from "./tag-list.js";
import { TagPanel } from "./tag-panel.js";

/** @import {Address} from "./address.js" */
/** @import {Scene} from "./scene.js" */

const SECTIONS = ["list", "detail", "news", "reports"];

export class SidePanel {
  #tag = new TagPanel();
  #views = [...byId("views").querySelectorAll("button")];
  #scene;

  /** @param {Scene} scene @param {(change: Address) => void} go @param {() => void} changed */
  constructor(scene, go, changed) {
    this.#scene = scene;
    this.list = new TagList(scene, go, changed);
    this.events = new EventLog(scene, changed);
    this.reports = new Reports(scene, go, changed);
    for (const button of this.#views) {
      button.addEventListener("click", () => {
        this.list.clearSearch();
        go({ view: /** @type {Address["view"]} */ (button.value) });
      });
    }
    for (const id of ["close", "scope-tag"]) byId(id).addEventListener("click", () => go({ tag: undefined }));
    byId("scope-zone").addEventListener("click", () => go({ zone: undefined }));
    byId("motion").addEventListener("change", changed);
  }

  /** Also settles what the map marks for the section. */
  render() {
    const scene = this.#scene;
    const { chosen, zone, query } = scene;
    const view = query ? "tags" : scene.view;
    const shown = view === "events" ? "news" : view === "reports" ? "reports" : chosen && !query ? "detail" : "list";
    for (const id of SECTIONS) byId(id).hidden = id !== shown;
    for (const button of this.#views) button.ariaPressed = String(button.value === view);
    showScope("scope-zone", !query && shown !== "detail" && zone && scene.zoneName(zone));
    showScope("scope-tag", shown === "reports" && chosen && (scene.nameOf(chosen.id) ?? chosen.id));

    scene.highlighted = shown === "list" ? this.list.render() : undefined;
    scene.heat = shown === "reports" ? this.reports.render() : undefined;
    if (shown === "news") renderSiteEvents(scene, this.events);
    if (shown === "detail" && chosen) {
      this.#tag.render(scene);
      renderTagEvents(scene, this.events, chosen.id);
    }
  }
}

/** @param {string} id @param {string | false | undefined} name */
function showScope(id, name) {
  byId(id).hidden = !name;
  setText(byId(id), name ? `Only ${name}` : "");
}
