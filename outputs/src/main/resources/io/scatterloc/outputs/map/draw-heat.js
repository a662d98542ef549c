// Where tags spent their time.

import { shade } from "./pen.js";

/** @import {HeatMap} from "./types.js" */

export const HEAT_RAMP = [
  [255, 243, 191],
  [254, 196, 92],
  [246, 120, 54],
  [206, 38, 60],
  [110, 12, 72],
];
/** A shelf holds its tags for days and an aisle for seconds, so the scale is logarithmic, over at most this ratio. */
const WIDEST_RATIO = 1e4;

/** The times at the two ends of the ramp. @param {HeatMap} heat */
export function heatScale({ cells }) {
  const mostS = cells.reduce((most, { seconds }) => Math.max(most, seconds), 0);
  const leastS = cells.reduce((least, { seconds }) => Math.min(least, seconds), mostS / 2);
  return { leastS: Math.max(leastS, mostS / WIDEST_RATIO), mostS };
}

/** @param {import("./pen.js").Pen} pen @param {import("./viewport.js").Viewport} view @param {HeatMap} heat */
export function drawHeat(pen, view, heat) {
  const { leastS, mostS } = heatScale(heat);
  const halfM = heat.cell_m / 2;
  pen.globalAlpha = 0.85;
  for (const cell of heat.cells) {
    if (!(cell.seconds > 0 && view.shows(cell, halfM))) continue;
    pen.fillStyle = `rgb(${shade(HEAT_RAMP, Math.max(0, Math.log(cell.seconds / leastS) / Math.log(mostS / leastS)))})`;
    // Edges on whole pixels leave no seams between neighbours.
    const [left, right] = [cell.x - halfM, cell.x + halfM].map((xM) => Math.round(view.xPx(xM)));
    const [top, bottom] = [cell.y + halfM, cell.y - halfM].map((yM) => Math.round(view.yPx(yM)));
    pen.fillRect(left, top, Math.max(1, right - left), Math.max(1, bottom - top));
  }
  pen.globalAlpha = 1;
}
