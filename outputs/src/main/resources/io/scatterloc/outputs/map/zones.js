// Which zones a tag is in, and why that may differ from where it is drawn. It follows Zone and Presence in the service.

import { fixed, tick } from "./format.js";

/** @import {Scene} from "./scene.js" */
/** @import {Tag} from "./tags.js" */
/** @import {Point, Site, Zone} from "./types.js" */

/** The margin is at least this share of the track's radius. */
const RADIUS_SHARE = 0.5;
/** Nearer to the edge, a tag is on it as far as one decimal can say. */
const EDGE_M = 0.05;

/**
 * The distance to the nearest edge: positive inside, and negative outside.
 * @param {Zone} zone @param {Point} at
 */
export function depthM({ polygon }, at) {
  let inside = false;
  let nearestM = Infinity;
  polygon.forEach((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    if (a.y > at.y !== b.y > at.y && at.x < a.x + (dx * (at.y - a.y)) / dy) inside = !inside;
    const share = Math.max(0, Math.min(1, ((at.x - a.x) * dx + (at.y - a.y) * dy) / (dx * dx + dy * dy) || 0));
    nearestM = Math.min(nearestM, Math.hypot(a.x + share * dx - at.x, a.y + share * dy - at.y));
  });
  return inside ? nearestM : -nearestM;
}

/** @param {Zone} zone */
export function middleOf({ polygon }) {
  const mean = (/** @type {"x" | "y"} */ axis) => polygon.reduce((sum, at) => sum + at[axis], 0) / polygon.length;
  return { x: mean("x"), y: mean("y") };
}

/**
 * The ids of a tag's zones. A silent tag has left them all, so for it they are those around its last place.
 * @param {Scene} scene @param {Tag} tag
 */
export function zonesOf(scene, tag) {
  const { zones = [], track } = tag.position;
  return scene.isSilent(tag)
    ? (scene.site?.zones ?? []).filter((zone) => depthM(zone, track) > 0).map(({ id }) => id)
    : zones;
}

/**
 * The zones by name, each with how far outside it the tag is drawn.
 * @param {Scene} scene @param {Tag} tag
 */
export function describeZones(scene, tag) {
  const names = zonesOf(scene, tag).map((id) => {
    const zone = scene.site?.zones.find((each) => each.id === id);
    const outsideM = zone ? -depthM(zone, tag.position.track) : 0;
    return scene.zoneName(id) + (outsideM >= EDGE_M ? ` (${fixed(outsideM, 1)} m outside)` : "");
  });
  return (names.length > 0 && scene.isSilent(tag) ? "Last in " : "") + names.join(", ");
}

/**
 * The rule behind each zone that disagrees with the drawing.
 * @param {Scene} scene @param {Site} site @param {Tag} tag
 */
export function explainZones(scene, site, tag) {
  const { zones = [], track } = tag.position;
  if (scene.isSilent(tag)) return [];
  const marginM = Math.max(site.margin_m, RADIUS_SHARE * track.radius95_m);
  const margin = `${fixed(marginM, 1)} m${marginM > site.margin_m ? " (half its 95% radius)" : ""}`;
  const dwell = `for the dwell of ${tick(site.dwell_s)} s`;
  return site.zones.flatMap((zone) => {
    const depth = depthM(zone, track);
    if (!zones.includes(zone.id))
      return depth >= EDGE_M ? [`It enters ${zone.name} once its track has been inside ${dwell}.`] : [];
    return depth <= -EDGE_M
      ? [`It leaves ${zone.name} once its track has been beyond the margin of ${margin} ${dwell}.`]
      : [];
  });
}
