// Says over the map when it does not show the present.

import { byId, setText } from "./dom.js";
import { dayAndTime, duration } from "./format.js";

/** @import {Scene} from "./scene.js" */

/** @param {Scene} scene */
export function renderNotice(scene) {
  const text = noticeOf(scene);
  setText(byId("notice"), text);
  byId("notice").hidden = !text;
  document.body.classList.toggle("stale", Boolean(scene.fault ?? scene.replayFault));
}

/** @param {Scene} scene */
function noticeOf(scene) {
  const { fault, status, replay, replayFault, serviceMs } = scene;
  if (fault && !status) return `Not connected: ${fault}. Trying again…`;
  if (fault) return `Stale since ${dayAndTime(serviceMs)}: ${fault}. Reconnecting…`;
  if (!status) return "Connecting…";
  if (replayFault) return `History cannot be read: ${replayFault}`;
  if (replay) return `History: ${dayAndTime(replay.atMs)}`;
  let newest;
  for (const tag of scene.tags.values()) if (!newest || tag.timeMs > newest.timeMs) newest = tag;
  if (!newest) return "No tag has been heard yet";
  return scene.isSilent(newest) ? `No tag has been heard for ${duration(serviceMs - newest.timeMs)}` : "";
}
