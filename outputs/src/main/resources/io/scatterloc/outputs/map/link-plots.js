// One link's figure: its numbers, range-angle heat map and impulse response.

import { element } from "./dom.js";
import { fixed, roundStep, tick } from "./format.js";
import { distanceM, endsOf } from "./link-geometry.js";
import { blank, circle, COLOURS, fill, linkColour, stroke } from "./pen.js";
import { LIGHT_M_PER_S, spectrum } from "./spectrum.js";

/** @import {Link, Site} from "./types.js" */

const RANGES = 96;
const ANGLES = 60;
const HEAT_FLOOR_DB = -15;
const IMPULSE_FLOOR_DB = -30;
/** Of range over bandwidth, on each side of the estimate: the main lobe, and the echoes that can pull it. */
const RESOLUTIONS_SHOWN = 4;
const RAMP = [[20, 24, 56], [52, 74, 140], [36, 144, 150], [120, 204, 104], [252, 232, 70]];

/** @param {HTMLElement} parent @param {Site} site @param {Link} link */
export function appendLinkFigure(parent, site, link) {
  const swatch = element("i", "");
  const colour = (swatch.style.background = linkColour(site, link));
  const angle = link.angle_deg === undefined ? [] : [`${fixed(link.angle_deg, 1)}°`];
  const numbers = [`${fixed(link.range_m, 2)} m`, ...angle, `SNR ${fixed(link.snr_db, 1)} dB`].join(" · ");
  const name = element("b", "", `${link.tx} → ${link.rx}`);
  const figure = element("figure", "", element("figcaption", "", swatch, name, element("span", "muted", numbers)));
  parent.append(figure);

  const ends = endsOf(site, link);
  const { response } = link;
  if (!ends || !response) return;
  const periodM = LIGHT_M_PER_S / site.spacing_hz;
  const resolutionM = periodM / (response.re.length / response.elements);
  const spanM = Math.min(periodM, 2 * RESOLUTIONS_SHOWN * resolutionM);
  const baselineM = distanceM(ends.tx.position, ends.rx.position);
  // Anchored at the baseline while the estimate allows, so that the axis stands still from packet to packet.
  const fromM = Math.max(baselineM - spanM / 4, link.range_m - (3 * spanM) / 4);
  const { heatDb, impulseDb } = spectrum(
    response,
    site.spacing_hz,
    ends.rx.spacing_m / site.wavelength_m,
    Array.from({ length: RANGES }, (_, r) => fromM - baselineM + (spanM * (r + 0.5)) / RANGES),
    Array.from({ length: ANGLES }, (_, a) => 90 - (180 * (a + 0.5)) / ANGLES),
  );
  const share = (link.range_m - fromM) / spanM;
  if (link.angle_deg !== undefined) {
    const plot = new Plot(figure, "Range-angle heat map", fromM, spanM, ["90°", "0°", "−90°"]);
    drawHeat(plot, heatDb, share, link.angle_deg);
  }
  const levels = ["0 dB", tick(IMPULSE_FLOOR_DB / 2), tick(IMPULSE_FLOOR_DB)];
  drawImpulse(new Plot(figure, "Impulse response", fromM, spanM, levels), impulseDb, share, colour);
}

/** A canvas with range along the bottom. */
class Plot {
  /**
   * @param {HTMLElement} parent @param {string} title @param {number} fromM @param {number} spanM
   * @param {string[]} sideLabels top first
   */
  constructor(parent, title, fromM, spanM, sideLabels) {
    const canvas = parent.appendChild(element("canvas", ""));
    Object.assign(canvas, { title, role: "img" });
    const pen = (this.pen = blank(canvas));
    this.widthPx = canvas.clientWidth - 30;
    this.heightPx = canvas.clientHeight - 20;
    pen.translate(29, 5);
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

/** @param {Plot} plot @param {Float64Array} heatDb @param {number} rangeShare @param {number} angleDeg */
function drawHeat({ pen, widthPx, heightPx }, heatDb, rangeShare, angleDeg) {
  const image = new ImageData(RANGES, ANGLES);
  heatDb.forEach((db, i) => {
    const level = (RAMP.length - 1) * Math.max(0, 1 - db / HEAT_FLOOR_DB);
    const below = Math.min(Math.floor(level), RAMP.length - 2);
    for (let c = 0; c < 3; c++) {
      image.data[4 * i + c] = RAMP[below][c] + (level - below) * (RAMP[below + 1][c] - RAMP[below][c]);
    }
    image.data[4 * i + 3] = 255;
  });
  const cells = Object.assign(element("canvas", ""), { width: RANGES, height: ANGLES });
  cells.getContext("2d")?.putImageData(image, 0, 0);
  pen.drawImage(cells, 0, 0, widthPx, heightPx);
  circle(pen, rangeShare * widthPx, ((90 - angleDeg) / 180) * heightPx, 4);
  stroke(pen, COLOURS.paper, 3);
  stroke(pen, COLOURS.ink, 1.25);
}

/** @param {Plot} plot @param {Float64Array} impulseDb @param {number} rangeShare @param {string} colour */
function drawImpulse({ pen, widthPx, heightPx }, impulseDb, rangeShare, colour) {
  pen.fillStyle = `${COLOURS.ink}0a`;
  pen.fillRect(0, 0, widthPx, heightPx);
  pen.beginPath();
  impulseDb.forEach((db, r) => pen.lineTo((widthPx * (r + 0.5)) / RANGES, heightPx * Math.min(1, db / IMPULSE_FLOOR_DB)));
  stroke(pen, colour, 1.5);
  pen.lineTo(widthPx, heightPx);
  pen.lineTo(0, heightPx);
  fill(pen, `${colour}20`);
  pen.fillStyle = COLOURS.ink;
  pen.fillRect(rangeShare * widthPx - 0.5, 0, 1, heightPx);
}
