// Why the chosen tag is where it is: each link's ellipse and bearing, and the fix that they gave.

import { bearings, ellipse, endsOf } from "./link-geometry.js";
import { circle, COLOURS, linkColour, stroke, trace } from "./pen.js";

/**
 * @param {import("./pen.js").Pen} pen
 * @param {import("./viewport.js").Viewport} view
 * @param {import("./types.js").Site} site
 * @param {import("./types.js").Detail} detail
 */
export function drawLinks(pen, view, site, { links, position }) {
  pen.save();
  pen.globalAlpha = 0.8;
  for (const link of links) {
    const ends = endsOf(site, link);
    if (!ends) continue;
    const colour = linkColour(site, link);
    pen.setLineDash([]);
    trace(pen, view, ellipse(ends.tx.position, ends.rx.position, link.range_m, site.tag_height_m));
    pen.closePath();
    stroke(pen, colour, 1.5);
    if (link.angle_deg === undefined) continue;
    pen.setLineDash([6, 5]);
    for (const branch of bearings(ends.rx, link.angle_deg, site.tag_height_m, link.range_m)) {
      trace(pen, view, branch);
      stroke(pen, colour, 1.25);
    }
  }
  pen.restore();
  circle(pen, view.xPx(position.x), view.yPx(position.y), 3);
  stroke(pen, COLOURS.ink);
}
