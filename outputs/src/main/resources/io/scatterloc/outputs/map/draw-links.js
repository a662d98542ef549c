// Why the chosen tag is where it is: each link's ellipse and bearing, and the fix that they gave.

import { ellipse, endsOf, linkBearings } from "./link-geometry.js";
import { circle, COLOURS, linkColour, stroke, trace } from "./pen.js";

/**
 * @param {import("./pen.js").Pen} pen
 * @param {import("./viewport.js").Viewport} view
 * @param {import("./types.js").Site} site
 * @param {import("./types.js").Detail} detail
 */
export function drawLinks(pen, view, site, { links, position }) {
  const heightM = position.z ?? site.tag_height_m;
  pen.save();
  for (const link of links) {
    const ends = endsOf(site, link);
    if (!ends) continue;
    const colour = linkColour(site, link);
    pen.globalAlpha = 0.8;
    pen.setLineDash([]);
    trace(pen, view, ellipse(ends.tx.position, ends.rx.position, link.range_m, heightM));
    pen.closePath();
    stroke(pen, colour, 1.5);
    pen.setLineDash([6, 5]);
    for (const { points, share } of linkBearings(ends.rx, link, heightM)) {
      pen.globalAlpha = share < 1 ? 0.4 * share : 0.8;
      trace(pen, view, points);
      stroke(pen, colour, 1.25);
    }
  }
  pen.restore();
  circle(pen, view.xPx(position.x), view.yPx(position.y), 3);
  stroke(pen, COLOURS.ink);
}
