// Where a link's range and angle allow the tag to be, in the plane at the tag's height.

import { hasMirrorImage, isLine, RADIANS_PER_DEG } from "./steering.js";

/** @import {Link, Point, Receiver, Site} from "./types.js" */

const CURVE_POINTS = 180;
const BISECTIONS = 24;
const SIDES = { both: [1, -1], left: [1], right: [-1] };

/** @param {Point} a @param {Point} b */
export function distanceM(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
}

/** @param {Site} site @param {Link} link */
export function endsOf(site, link) {
  const tx = site.transmitters.find(({ id }) => id === link.tx);
  const rx = site.receivers.find(({ id }) => id === link.rx);
  return tx && rx && { tx, rx };
}

/**
 * The plane's cut through the spheroid whose foci are the radios; empty if the range is too short to reach the plane.
 * @param {Point} tx @param {Point} rx @param {number} rangeM @param {number} heightM
 * @returns {Point[]}
 */
export function ellipse(tx, rx, rangeM, heightM) {
  const pathM = (/** @type {Point} */ at) => distanceM(tx, at) + distanceM(at, rx);
  // The shortest path by way of the plane touches it as light does a mirror, and that point is inside any cut.
  const [txAboveM, rxAboveM] = [Math.abs((tx.z ?? 0) - heightM), Math.abs((rx.z ?? 0) - heightM)];
  const share = txAboveM + rxAboveM > 0 ? txAboveM / (txAboveM + rxAboveM) : 0.5;
  const inside = { x: tx.x + share * (rx.x - tx.x), y: tx.y + share * (rx.y - tx.y), z: heightM };
  if (pathM(inside) >= rangeM) return [];
  const baselineRadians = Math.atan2(rx.y - tx.y, rx.x - tx.x);
  const flatness = Math.sqrt(1 - (distanceM(tx, rx) / rangeM) ** 2);
  return Array.from({ length: CURVE_POINTS }, (_, i) => {
    // Rays crowd toward the tips of a thin ellipse, which would otherwise show corners.
    const turn = (2 * Math.PI * i) / CURVE_POINTS;
    const radians = baselineRadians + Math.atan2(flatness * Math.sin(turn), Math.cos(turn));
    const along = (/** @type {number} */ m) => ({
      x: inside.x + m * Math.cos(radians),
      y: inside.y + m * Math.sin(radians),
      z: heightM,
    });
    let [nearM, farM] = [0, rangeM];
    for (let step = 0; step < BISECTIONS; step++) {
      const middleM = (nearM + farM) / 2;
      if (pathM(along(middleM)) < rangeM) nearM = middleM;
      else farM = middleM;
    }
    return along(nearM);
  });
}

/**
 * The curves on which a link's angles put the tag, each with its power against the best. A line has a cone. Any other
 * array has a ray for each lobe, and that ray's mirror image only if the array cannot tell left from right.
 * @param {Receiver} receiver @param {Link} link @param {number} heightM
 * @returns {{points: Point[], share: number}[]}
 */
export function linkBearings(receiver, { angle_deg, lobes = [], range_m }, heightM) {
  if (isLine(receiver) && lobes.length === 0) {
    const branches = angle_deg === undefined ? [] : bearings(receiver, angle_deg, heightM, range_m);
    return branches.map((points) => ({ points, share: 1 }));
  }
  return lobes.flatMap(({ azimuth_deg, elevation_deg, share }) => {
    const sine = Math.cos(azimuth_deg * RADIANS_PER_DEG) * Math.cos(elevation_deg * RADIANS_PER_DEG);
    const curves = isLine(receiver)
      ? bearings(receiver, Math.asin(sine) / RADIANS_PER_DEG, heightM, range_m)
      : rays(receiver, azimuth_deg, range_m);
    return curves.map((points) => ({ points, share }));
  });
}

/** @param {Receiver} receiver @param {number} azimuthDeg @param {number} reachM @returns {Point[][]} */
function rays(receiver, azimuthDeg, reachM) {
  const { position, axis_deg, facing } = receiver;
  const azimuthsDeg = hasMirrorImage(receiver) ? SIDES[facing].map((side) => side * Math.abs(azimuthDeg)) : [azimuthDeg];
  return azimuthsDeg.map((deg) => {
    const radians = (axis_deg + deg) * RADIANS_PER_DEG;
    return [position, { x: position.x + reachM * Math.cos(radians), y: position.y + reachM * Math.sin(radians) }];
  });
}

/**
 * The plane's cut through the cone around the array's axis: one branch for each side on which tags can be.
 * @param {Receiver} receiver @param {number} angleDeg @param {number} heightM @param {number} reachM
 * @returns {Point[][]}
 */
export function bearings({ position, axis_deg, facing }, angleDeg, heightM, reachM) {
  const [angle, axis] = [angleDeg * RADIANS_PER_DEG, axis_deg * RADIANS_PER_DEG];
  const aboveM = (position.z ?? 0) - heightM;
  return SIDES[facing].map((side) =>
    Array.from({ length: CURVE_POINTS + 1 }, (_, i) => {
      const leftM = side * reachM * Math.cos(angle) * (i / CURVE_POINTS) ** 2;
      const alongM = Math.tan(angle) * Math.hypot(leftM, aboveM);
      return {
        x: position.x + alongM * Math.cos(axis) - leftM * Math.sin(axis),
        y: position.y + alongM * Math.sin(axis) + leftM * Math.cos(axis),
      };
    }),
  );
}
