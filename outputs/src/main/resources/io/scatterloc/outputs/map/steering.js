// An array's shape, and the phases that a wave gives its elements. It follows AntennaArray and Steering in the service.

/** @import {Receiver} from "./types.js" */

export const RADIANS_PER_DEG = Math.PI / 180;

/** Offsets are written to the millimetre, so an element this near to a line or a plane is meant to lie in it. */
const ROUNDING_M = 1e-3;

/**
 * Whether the elements all lie in the upright plane through the axis, so that left and right look alike.
 * @param {Receiver} receiver
 */
export function hasMirrorImage({ offsets_m }) {
  return offsets_m.every(({ y }) => Math.abs(y) <= ROUNDING_M);
}

/**
 * Whether the elements all lie on the axis, so that the angle off broadside is all that they measure.
 * @param {Receiver} receiver
 */
export function isLine(receiver) {
  return hasMirrorImage(receiver) && receiver.offsets_m.every(({ z = 0 }) => Math.abs(z) <= ROUNDING_M);
}

/**
 * How much shorter the path from a source is to each element than to the array's centre. An evenly spaced line is
 * steered as for a plane wave, and any other array by each element's own distance.
 * @param {Receiver} receiver @param {number} azimuthDeg anticlockwise from the array's axis
 * @param {number} elevationDeg @param {number} distanceM
 */
export function leadsM({ offsets_m, spacing_m }, azimuthDeg, elevationDeg, distanceM) {
  const [azimuth, elevation] = [azimuthDeg * RADIANS_PER_DEG, elevationDeg * RADIANS_PER_DEG];
  const [along, left] = [Math.cos(elevation) * Math.cos(azimuth), Math.cos(elevation) * Math.sin(azimuth)];
  const up = Math.sin(elevation);
  return offsets_m.map(({ x, y, z = 0 }) =>
    spacing_m > 0
      ? x * along
      : distanceM - Math.hypot(distanceM * along - x, distanceM * left - y, distanceM * up - z),
  );
}
