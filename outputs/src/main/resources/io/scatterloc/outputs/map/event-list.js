// Lists of events. A time leads to its moment in history, and a name to its tag.

import { linkTo } from "./address.js";
import { anchor, byId, element, setRows, setText, typed } from "./dom.js";
import { keyOf } from "./event-log.js";
import { when } from "./format.js";

/** @import {EventLog} from "./event-log.js" */
/** @import {Scene} from "./scene.js" */
/** @import {TagEvent} from "./types.js" */

const SITE_EVENTS = 100;
const TAG_EVENTS = 5;
const VERBS = {
  appear: "Appeared",
  silent: "Fell silent",
  enter: "Entered",
  exit: "Left",
  move: "Began to move",
  rest: "Came to rest",
};

/** @param {Scene} scene @param {EventLog} log */
export function renderSiteEvents(scene, log) {
  const events = log.newest({ zone: scene.zone, motion: typed("motion", HTMLInputElement).checked, most: SITE_EVENTS });
  const unstored = scene.status?.history
    ? ""
    : "History is off or empty, so these are the events since the page was opened.";
  setText(byId("news-note"), log.fault ? `Stored events cannot be read: ${log.fault}` : unstored);
  renderEvents(byId("site-events"), scene, events, true);
}

/** @param {Scene} scene @param {EventLog} log @param {string} tag */
export function renderTagEvents(scene, log, tag) {
  const events = log.newest({ tag, motion: true, most: TAG_EVENTS });
  renderEvents(byId("events"), scene, events, false, log.fault && `Cannot be read: ${log.fault}`);
}

/** @param {HTMLElement} list @param {Scene} scene @param {TagEvent[]} events @param {boolean} named */
function renderEvents(list, scene, events, named, none = "None") {
  if (events.length === 0)
    return setRows(list, [none], String, (text) => element("li", "muted", element("span", "", text)));
  const silences = new Set(events.filter(({ event }) => event === "silent").map(({ tag, time }) => tag + time));
  setRows(list, events, keyOf, ({ time, tag, name, event, zone, zone_name }) => {
    const timeMs = Date.parse(time);
    // Parsing drops the microseconds, so the packet lies in the millisecond after. A silent tag is gone by then.
    const atMs = silences.has(tag + time) ? timeMs - 1 : timeMs + 1;
    const shown = when(timeMs, scene.serviceMs);
    const zoneName = scene.site?.zones.find(({ id }) => id === zone)?.name ?? zone_name ?? zone;
    return element(
      "li",
      "",
      scene.status?.history ? anchor(linkTo({ tag, atMs }), "time", shown) : element("span", "time", shown),
      ...(named ? [anchor(linkTo({ tag, atMs: scene.atMs }), "name", scene.nameOf(tag) ?? name ?? tag)] : []),
      element("span", event, zoneName ? `${VERBS[event]} ${zoneName}` : VERBS[event]),
    );
  });
}
