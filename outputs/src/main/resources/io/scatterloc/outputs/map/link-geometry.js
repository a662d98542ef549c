// Where a link's range and angle allow the tag to be, in the plane at the tags' height.

/** @import {Link, Point, Receiver, Site} from "./types.js" */

const CURVE_POINTS = 180;
const BISECTIONS = 24;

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
 * The plane's cut through the cone around the array's axis: one branch for each side on which tags can be.
 * @param {Receiver} receiver @param {number} angleDeg @param {number} heightM @param {number} reachM
 * @returns {Point[][]}
 */
export function bearings({ position, axis_deg, facing }, angleDeg, heightM, reachM) {
  const [angle, axis] = [(angleDeg * Math.PI) / 180, (axis_deg * Math.PI) / 180];
  const aboveM = (position.z ?? 0) - heightM;
  const sides = { both: [1, -1], left: [1], right: [-1] }[facing];
  return sides.map((side) =>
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
