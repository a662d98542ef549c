// What seldom changes: the floor plan, grid, zones, radios and scale bar.

import { roundStep, tick } from "./format.js";
import { drawHeat } from "./draw-heat.js";
import { circle, COLOURS, fill, label, stroke, trace } from "./pen.js";

/** @import {Pen} from "./pen.js" */
/** @import {Box, HeatMap, Receiver, Site, Status, Transmitter, Zone} from "./types.js" */
/** @import {Viewport} from "./viewport.js" */

const LEAST_GRID_PX = 48;
/** From an array's centre to its furthest element. */
const LEAST_ARRAY_PX = 16;
/** Keeps a lone antenna, or elements that stand one above another, from being magnified without end. */
const LEAST_ARRAY_M = 0.02;

/**
 * @param {Pen} pen @param {Viewport} view @param {Site} site
 * @param {Status["transmitters"]} locks
 * @param {HTMLImageElement} floorPlan
 * @param {{heat: HeatMap | undefined, zone: string | undefined}} marked
 */
export function drawGround(pen, view, site, locks, floorPlan, { heat, zone: chosenZone }) {
  const areaPx = rectanglePx(view, site.area);
  pen.fillStyle = COLOURS.paper;
  pen.fillRect(...areaPx);
  if (site.floor_plan && floorPlan.complete && floorPlan.naturalWidth > 0) {
    pen.globalAlpha = 0.6;
    pen.drawImage(floorPlan, ...rectanglePx(view, site.floor_plan));
    pen.globalAlpha = 1;
  }
  if (heat) drawHeat(pen, view, heat);
  const stepM = roundStep(LEAST_GRID_PX / view.pxPerM);
  drawGrid(pen, view, stepM);
  pen.beginPath();
  pen.rect(...areaPx);
  stroke(pen, COLOURS.edge);
  for (const zone of site.zones) drawZone(pen, view, zone, zone.id === chosenZone);
  for (const receiver of site.receivers) drawArray(pen, view, receiver);
  for (const transmitter of site.transmitters) {
    const locked = locks.find(({ id }) => id === transmitter.id)?.locked;
    drawTransmitter(pen, view, transmitter, locked, (site.area.min.y + site.area.max.y) / 2);
  }
  drawScaleBar(pen, view, stepM);
}

/** @param {Viewport} view @param {Box} box @returns {[number, number, number, number]} */
function rectanglePx(view, { min, max }) {
  return [view.xPx(min.x), view.yPx(max.y), (max.x - min.x) * view.pxPerM, (max.y - min.y) * view.pxPerM];
}

/** @param {Pen} pen @param {Viewport} view @param {number} stepM */
function drawGrid(pen, view, stepM) {
  const [min, max] = [view.pointAt(0, view.heightPx), view.pointAt(view.widthPx, 0)];
  const lineColour = `${COLOURS.ink}0f`;
  for (let i = Math.ceil(min.x / stepM); i * stepM < max.x; i++) {
    const xPx = Math.round(view.xPx(i * stepM));
    pen.fillStyle = lineColour;
    pen.fillRect(xPx, 0, 1, view.heightPx);
    if (xPx > 24) label(pen, tick(i * stepM), xPx + 4, view.heightPx - 8, COLOURS.muted);
  }
  for (let i = Math.ceil(min.y / stepM); i * stepM < max.y; i++) {
    const yPx = Math.round(view.yPx(i * stepM));
    pen.fillStyle = lineColour;
    pen.fillRect(0, yPx, view.widthPx, 1);
    if (yPx > 60 && yPx < view.heightPx - 40) label(pen, tick(i * stepM), 4, yPx - 7, COLOURS.muted);
  }
}

/** @param {Pen} pen @param {Viewport} view @param {Zone} zone @param {boolean} chosen */
function drawZone(pen, view, { name, polygon }, chosen) {
  trace(pen, view, polygon);
  pen.closePath();
  fill(pen, `${COLOURS.zone}12`);
  stroke(pen, chosen ? COLOURS.zone : `${COLOURS.zone}80`, chosen ? 2.5 : 1);
  const corner = polygon.reduce((best, at) => (at.y - at.x > best.y - best.x ? at : best));
  label(pen, name, view.xPx(corner.x) + 7, view.yPx(corner.y) + 12, COLOURS.zone);
}

/**
 * @param {Pen} pen @param {Viewport} view @param {Transmitter} transmitter
 * @param {boolean | undefined} locked unknown where the service has no radio
 * @param {number} middleYM the label goes on the side away from this, where fewer tags are
 */
function drawTransmitter(pen, view, { id, position }, locked, middleYM) {
  const [xPx, yPx] = [view.xPx(position.x), view.yPx(position.y)];
  const colour = locked === undefined ? COLOURS.muted : locked ? COLOURS.good : COLOURS.bad;
  circle(pen, xPx, yPx, 12);
  fill(pen, COLOURS.paper);
  stroke(pen, colour, 1.5);
  pen.beginPath();
  pen.lineTo(xPx, yPx - 7);
  pen.lineTo(xPx + 6, yPx + 4);
  pen.lineTo(xPx - 6, yPx + 4);
  fill(pen, colour);
  const outwardPx = position.y > middleYM ? -21 : 22;
  const text = locked === false ? `${id} not locked` : id;
  // A narrow screen leaves little room beside the site, so the label slides inward, but never off its mark.
  const halfPx = pen.measureText(text).width / 2 + 3;
  const slidePx = Math.max(halfPx, Math.min(xPx, view.widthPx - halfPx)) - xPx;
  label(pen, text, xPx + Math.max(-halfPx, Math.min(slidePx, halfPx)), yPx + outwardPx, colour, "center");
}

/**
 * The elements as seen from above. They are to scale once the zoom allows; until then the array would be a dot.
 * @param {Pen} pen @param {Viewport} view @param {Receiver} receiver
 */
function drawArray(pen, view, { id, position, axis_deg, facing, offsets_m }) {
  const [xPx, yPx] = [view.xPx(position.x), view.yPx(position.y)];
  const reachM = Math.max(LEAST_ARRAY_M, ...offsets_m.map(({ x, y }) => Math.hypot(x, y)));
  const pxPerM = Math.max(view.pxPerM, LEAST_ARRAY_PX / reachM);
  const shadePx = reachM * pxPerM + 13;
  pen.save();
  pen.translate(xPx, yPx);
  pen.rotate((-axis_deg * Math.PI) / 180);
  pen.beginPath();
  pen.arc(0, 0, shadePx, facing === "left" ? Math.PI : 0, facing === "right" ? Math.PI : 2 * Math.PI);
  fill(pen, `${COLOURS.ink}18`);
  if (offsets_m.length > 1) {
    pen.beginPath();
    pen.lineTo(shadePx - 7, -5);
    pen.lineTo(shadePx, 0);
    pen.lineTo(shadePx - 7, 5);
    fill(pen, COLOURS.ink);
  }
  pen.beginPath();
  for (const { x, y } of offsets_m) {
    pen.moveTo(0, 0);
    pen.lineTo(x * pxPerM, -y * pxPerM);
  }
  stroke(pen, COLOURS.ink, 3);
  for (const { x, y } of offsets_m) {
    circle(pen, x * pxPerM, -y * pxPerM, 3);
    fill(pen, COLOURS.paper);
    stroke(pen, COLOURS.ink, 2);
  }
  pen.restore();
  label(pen, id, xPx, yPx + shadePx + 8, COLOURS.ink, "center");
}

/** @param {Pen} pen @param {Viewport} view @param {number} lengthM */
function drawScaleBar(pen, view, lengthM) {
  const [leftPx, yPx, lengthPx] = [14, view.heightPx - 24, lengthM * view.pxPerM];
  pen.beginPath();
  pen.lineTo(leftPx, yPx - 5);
  pen.lineTo(leftPx, yPx);
  pen.lineTo(leftPx + lengthPx, yPx);
  pen.lineTo(leftPx + lengthPx, yPx - 5);
  stroke(pen, COLOURS.ink, 1.5);
  label(pen, `${tick(lengthM)} m`, leftPx + lengthPx / 2, yPx - 9, COLOURS.ink, "center");
}
