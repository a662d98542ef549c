// Says over the map when it does not show the present.

import { linkTo } from "./address.js";
import { anchor, byId, element, setChildren } from "./dom.js";
import { dayAndTime, duration } from "./format.js";

/** @import {Scene} from "./scene.js" */

/** @param {Scene} scene */
export function renderNotice(scene) {
  const text = noticeOf(scene);
  setChildren(byId("notice"), [element("span", "", text), ...waysOutOfAGap(scene)]);
  byId("notice").hidden = !text;
  document.body.classList.toggle("stale", Boolean(scene.fault ?? scene.replayFault));
}

/** @param {Scene} scene */
function waysOutOfAGap({ replay, fault, replayFault, address }) {
  if (!replay || fault || replayFault) return [];
  return Object.entries({ Earlier: replay.moment.previous, Later: replay.moment.next }).flatMap(([text, time]) =>
    time ? [anchor(linkTo({ ...address, atMs: Date.parse(time) + 1 }), "", text)] : [],
  );
}

/** @param {Scene} scene */
function noticeOf(scene) {
  const { fault, status, replay, replayFault, serviceMs } = scene;
  if (fault && !status) return `Not connected: ${fault}. Trying again…`;
  if (fault) return `Stale since ${dayAndTime(serviceMs)}: ${fault}. Reconnecting…`;
  if (!status) return "Connecting…";
  if (replayFault) return `History cannot be read: ${replayFault}. Trying again…`;
  if (replay?.moment.recorded === false) return `History: nothing was recorded at ${dayAndTime(replay.atMs)}`;
  if (replay) return `History: ${dayAndTime(replay.atMs)}${replay.moment.thinned ? ", thinned" : ""}`;
  let newest;
  for (const tag of scene.tags.values()) if (!newest || tag.timeMs > newest.timeMs) newest = tag;
  if (!newest) return `No tag has been heard ${scene.inventory.placed.size > 0 ? "since the start" : "yet"}`;
  return scene.isSilent(newest) ? `No tag has been heard for ${duration(serviceMs - newest.timeMs)}` : "";
}
