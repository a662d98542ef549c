// One link's figure: its numbers, range-angle heat map and impulse response.

import { element } from "./dom.js";
import { fixed, roundStep, tick } from "./format.js";
import { distanceM, endsOf } from "./link-geometry.js";
import { blank, circle, COLOURS, fill, linkColour, shade, stroke } from "./pen.js";
import { LIGHT_M_PER_S, spectrum } from "./spectrum.js";
import { isLine, leadsM, RADIANS_PER_DEG } from "./steering.js";

/** @import {Link, Point, Receiver, Site} from "./types.js" */

const RANGES = 96;
const ANGLES = 90;
const HEAT_FLOOR_DB = -15;
const IMPULSE_FLOOR_DB = -30;
/** Of range over bandwidth, on each side of the estimate: the main lobe, and the echoes that can pull it. */
const RESOLUTIONS_SHOWN = 4;
const RAMP = [
  [20, 24, 56],
  [52, 74, 140],
  [36, 144, 150],
  [120, 204, 104],
  [252, 232, 70],
];

/** @param {HTMLElement} parent @param {Site} site @param {Link} link @param {Point} fix */
export function appendLinkFigure(parent, site, link, fix) {
  const ends = endsOf(site, link);
  const axis = ends && angleAxis(ends.rx, link, { ...fix, z: fix.z ?? site.tag_height_m });
  const swatch = element("i", "");
  const colour = (swatch.style.background = linkColour(site, link));
  const angle = axis?.marksDeg.slice(0, 1).map((deg) => `${axis.prefix}${fixed(deg, 1)}°`) ?? [];
  const numbers = [`${fixed(link.range_m, 2)} m`, ...angle, `SNR ${fixed(link.snr_db, 1)} dB`].join(" · ");
  const name = element("b", "", `${link.tx} → ${link.rx}`);
  const figure = element("figure", "", element("figcaption", "", swatch, name, element("span", "muted", numbers)));
  parent.append(figure);

  const { response } = link;
  if (!ends || !axis || !response) return;
  const periodM = LIGHT_M_PER_S / site.spacing_hz;
  const resolutionM = periodM / (response.re.length / response.elements);
  const spanM = Math.min(periodM, 2 * RESOLUTIONS_SHOWN * resolutionM);
  const baselineM = distanceM(ends.tx.position, ends.rx.position);
  // Anchored at the baseline while the estimate allows, so that the axis stands still from packet to packet.
  const fromM = Math.max(baselineM - spanM / 4, link.range_m - (3 * spanM) / 4);
  const { heatDb, impulseDb } = spectrum(
    response,
    site.spacing_hz,
    Array.from({ length: RANGES }, (_, r) => fromM - baselineM + (spanM * (r + 0.5)) / RANGES),
    Array.from({ length: ANGLES }, (_, a) =>
      axis.leadsM(axis.topDeg * (1 - (2 * a + 1) / ANGLES)).map((leadM) => (2 * Math.PI * leadM) / site.wavelength_m),
    ),
  );
  const share = (link.range_m - fromM) / spanM;
  if (response.elements > 1) {
    const plot = new Plot(figure, axis.title, fromM, spanM, [`${axis.topDeg}°`, "0°", `−${axis.topDeg}°`]);
    drawHeat(
      plot,
      heatDb,
      share,
      axis.marksDeg.map((deg) => (1 - deg / axis.topDeg) / 2),
    );
  }
  const levels = ["0 dB", tick(IMPULSE_FLOOR_DB / 2), tick(IMPULSE_FLOOR_DB)];
  drawImpulse(new Plot(figure, "Impulse response", fromM, spanM, levels), impulseDb, share, colour);
}

/**
 * The heat map's upright axis: the angle off broadside for a line, and otherwise the azimuth. The latter is a cut at the
 * best lobe's elevation, and the fix gives the distance from which the wave is curved.
 * @param {Receiver} rx @param {Link} link @param {Point} fix
 */
function angleAxis(rx, { angle_deg, lobes = [] }, fix) {
  const awayM = distanceM(rx.position, fix);
  if (isLine(rx)) {
    return {
      title: "Range-angle heat map",
      prefix: "",
      topDeg: 90,
      marksDeg: angle_deg === undefined ? [] : [angle_deg],
      leadsM: (/** @type {number} */ deg) => leadsM(rx, 90 - deg, 0, awayM),
    };
  }
  const levelM = Math.hypot(fix.x - rx.position.x, fix.y - rx.position.y);
  const elevationDeg =
    lobes[0]?.elevation_deg ?? Math.atan2((fix.z ?? 0) - (rx.position.z ?? 0), levelM) / RADIANS_PER_DEG;
  return {
    title: "Range-azimuth heat map",
    prefix: "az ",
    topDeg: 180,
    marksDeg: lobes.map((lobe) => lobe.azimuth_deg),
    leadsM: (/** @type {number} */ deg) => leadsM(rx, deg, elevationDeg, awayM),
  };
}

/** A canvas with range along the bottom. */
class Plot {
  /**
   * @param {HTMLElement} parent @param {string} title @param {number} fromM @param {number} spanM
   * @param {string[]} sideLabels top first
   */
  constructor(parent, title, fromM, spanM, sideLabels) {
    const canvas = Object.assign(element("canvas", ""), { title, role: "img" });
    parent.append(element("div", "plot", element("small", "", title), canvas));
    const pen = (this.pen = blank(canvas));
    this.widthPx = canvas.clientWidth - 34;
    this.heightPx = canvas.clientHeight - 20;
    pen.translate(33, 5);
    pen.font = "10px system-ui, sans-serif";
    pen.fillStyle = COLOURS.muted;
    pen.textAlign = "right";
    sideLabels.forEach((text, i) => pen.fillText(text, -3, ((this.heightPx - 3) * i) / (sideLabels.length - 1) + 1));
    pen.fillText("m", this.widthPx, this.heightPx + 9);
    pen.textAlign = "center";
    const stepM = roundStep(spanM / 6);
    for (let i = Math.max(0, Math.ceil(fromM / stepM)); i * stepM < fromM + 0.85 * spanM; i++) {
      const xPx = (this.widthPx * (i * stepM - fromM)) / spanM;
      pen.fillRect(xPx - 0.5, this.heightPx, 1, 3);
      pen.fillText(tick(i * stepM), xPx, this.heightPx + 9);
    }
  }
}

/**
 * @param {Plot} plot @param {Float64Array} heatDb @param {number} rangeShare
 * @param {number[]} angleShares from the top: the estimate's, and then its rivals'
 */
function drawHeat({ pen, widthPx, heightPx }, heatDb, rangeShare, angleShares) {
  const image = new ImageData(RANGES, ANGLES);
  heatDb.forEach((db, i) => image.data.set([...shade(RAMP, Math.max(0, 1 - db / HEAT_FLOOR_DB)), 255], 4 * i));
  const cells = Object.assign(element("canvas", ""), { width: RANGES, height: ANGLES });
  cells.getContext("2d")?.putImageData(image, 0, 0);
  pen.drawImage(cells, 0, 0, widthPx, heightPx);
  angleShares.forEach((angleShare, rank) => {
    circle(pen, rangeShare * widthPx, angleShare * heightPx, rank === 0 ? 4 : 1.5);
    stroke(pen, COLOURS.paper, 3);
    stroke(pen, COLOURS.ink, 1.25);
  });
}

/** @param {Plot} plot @param {Float64Array} impulseDb @param {number} rangeShare @param {string} colour */
function drawImpulse({ pen, widthPx, heightPx }, impulseDb, rangeShare, colour) {
  pen.fillStyle = `${COLOURS.ink}0a`;
  pen.fillRect(0, 0, widthPx, heightPx);
  pen.beginPath();
  impulseDb.forEach((db, r) =>
    pen.lineTo((widthPx * (r + 0.5)) / RANGES, heightPx * Math.min(1, db / IMPULSE_FLOOR_DB)),
  );
  stroke(pen, colour, 1.5);
  pen.lineTo(widthPx, heightPx);
  pen.lineTo(0, heightPx);
  fill(pen, `${colour}20`);
  pen.fillStyle = COLOURS.ink;
  pen.fillRect(rangeShare * widthPx - 0.5, 0, 1, heightPx);
}
