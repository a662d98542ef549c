// Colours and strokes that the canvases share.

/** @import {Point} from "./types.js" */
/** @import {Viewport} from "./viewport.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

export const TURN = 2 * Math.PI;
export const COLOURS = {
  ink: "#1d2733",
  muted: "#5f6d7e",
  edge: "#b4bfcc",
  paper: "#ffffff",
  tag: "#2563c9",
  moving: "#0a9d58",
  silent: "#a9b4c1",
  zone: "#3f8f83",
  good: "#1a8754",
  warn: "#c26a00",
  bad: "#c62f3a",
};
const LINK_COLOURS = ["#8250c8", "#d1477a", "#0b96a8", "#8a8f12", "#c4622d", "#52708f", "#a3339c", "#6b4a2b"];

/**
 * The red, green and blue at a share of the way along a ramp.
 * @param {number[][]} ramp @param {number} share from 0 to 1
 */
export function shade(ramp, share) {
  const level = (ramp.length - 1) * share;
  const below = Math.min(Math.floor(level), ramp.length - 2);
  return ramp[below].map((part, c) => Math.round(part + (level - below) * (ramp[below + 1][c] - part)));
}

/** Beyond this, sharpness costs more than it shows. */
const MOST_DENSITY = 2;

/**
 * By the link's ends, so that it keeps its colour when another is missing from a packet.
 * @param {import("./types.js").Site} site
 * @param {import("./types.js").Link} link
 */
export function linkColour(site, link) {
  const tx = site.transmitters.findIndex(({ id }) => id === link.tx);
  const rx = site.receivers.findIndex(({ id }) => id === link.rx);
  return LINK_COLOURS[Math.abs(rx * site.transmitters.length + tx) % LINK_COLOURS.length];
}

/**
 * Clears a canvas and returns a pen that works in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function blank(canvas, widthPx = canvas.clientWidth, heightPx = canvas.clientHeight) {
  const density = Math.min(devicePixelRatio, MOST_DENSITY);
  const [width, height] = [Math.round(widthPx * density), Math.round(heightPx * density)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw on a canvas");
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, widthPx + 1, heightPx + 1);
  pen.font = "11px system-ui, sans-serif";
  pen.textBaseline = "middle";
  return pen;
}

/** @param {Pen} pen @param {Viewport} view @param {Point[]} points */
export function trace(pen, view, points) {
  pen.beginPath();
  for (const at of points) pen.lineTo(view.xPx(at.x), view.yPx(at.y));
}

/** @param {Pen} pen @param {number} xPx @param {number} yPx @param {number} radiusPx */
export function circle(pen, xPx, yPx, radiusPx) {
  pen.beginPath();
  pen.arc(xPx, yPx, radiusPx, 0, TURN);
}

/** @param {Pen} pen @param {string} colour */
export function stroke(pen, colour, widthPx = 1) {
  pen.strokeStyle = colour;
  pen.lineWidth = widthPx;
  pen.stroke();
}

/** @param {Pen} pen @param {string} colour */
export function fill(pen, colour) {
  pen.fillStyle = colour;
  pen.fill();
}

/**
 * With a halo, to be legible over a floor plan.
 * @param {Pen} pen @param {string} text @param {number} xPx @param {number} yPx @param {string} colour
 * @param {CanvasTextAlign} align
 */
export function label(pen, text, xPx, yPx, colour, align = "left") {
  pen.textAlign = align;
  pen.lineJoin = "round";
  pen.lineWidth = 3;
  pen.strokeStyle = `${COLOURS.paper}cc`;
  pen.strokeText(text, xPx, yPx);
  pen.fillStyle = colour;
  pen.fillText(text, xPx, yPx);
}
