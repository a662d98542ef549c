// The tags, with their trails, circles and names.

import { circle, COLOURS, fill, label, stroke, trace } from "./pen.js";
import { TRAIL_MS } from "./tags.js";

/** @import {Pen} from "./pen.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Step, Tag} from "./tags.js" */
/** @import {Viewport} from "./viewport.js" */

/** With more tags in view, wide circles, names and long trails hide the map and take most of a frame. */
const CROWD = 150;
const CROWD_TRAIL_MS = 3000;
/** Wider circles are only outlined, and ever more faintly, or a few poor fixes would tint the whole map. */
const WIDE_CIRCLE_PX = 45;
const LONGEST_LABEL = 24;

/** @param {Pen} pen @param {Viewport} view @param {Scene} scene */
export function drawTags(pen, view, scene) {
  const { chosenTag, highlighted, layers, nowMs } = scene;
  const shown = scene.drawn.filter((tag) => {
    const fix = scene.fixOf(tag);
    return tag !== chosenTag && view.shows(fix, fix.radius95_m);
  });
  const found = highlighted ? shown.filter((tag) => highlighted.has(tag.id)) : shown;
  const crowded = found.length > CROWD;
  const sinceMs = nowMs - (crowded ? CROWD_TRAIL_MS : TRAIL_MS);
  const strength = (chosenTag && !scene.query) || scene.heat ? 0.55 : 1;
  // Lines of one device pixel take the rasterizer's fast path.
  const linePx = crowded ? 1 / pen.getTransform().a : 1;

  if (highlighted) {
    pen.globalAlpha = 0.15;
    for (const tag of shown) if (!highlighted.has(tag.id)) drawMark(pen, view, scene, tag, 3);
  }
  for (const tag of found) {
    if (scene.isSilent(tag) || scene.heat) continue;
    pen.globalAlpha = strength * (crowded ? 0.15 : 0.35);
    if (layers.trails) drawTrail(pen, view, scene, tag, tag.trail, sinceMs, linePx);
    if (!layers.circles || chosenTag) continue;
    const radiusPx = scene.fixOf(tag).radius95_m * view.pxPerM;
    if (crowded && radiusPx > WIDE_CIRCLE_PX) continue;
    pen.globalAlpha *= Math.min(1, Math.max(0.3, WIDE_CIRCLE_PX / radiusPx));
    drawCircle(pen, view, scene, tag, linePx, !crowded && radiusPx < WIDE_CIRCLE_PX);
  }
  pen.globalAlpha = strength;
  if (!crowded && !scene.heat) {
    if (!chosenTag) for (const tag of found) drawTruth(pen, view, scene, tag);
    drawNames(pen, view, scene, found);
  }
  for (const tag of found) drawMark(pen, view, scene, tag, crowded ? 3 : 4.5);
  pen.globalAlpha = 1;
  if (chosenTag) drawChosen(pen, view, scene, chosenTag);
}

/** @param {Pen} pen @param {Viewport} view @param {Scene} scene @param {Tag} tag */
function drawChosen(pen, view, scene, tag) {
  const fix = scene.fixOf(tag);
  const [xPx, yPx] = [view.xPx(fix.x), view.yPx(fix.y)];
  pen.globalAlpha = 0.7;
  if (scene.layers.trails) {
    const stored = (scene.chosen?.trail ?? []).filter((step) => step.timeMs <= scene.nowMs);
    drawTrail(pen, view, scene, tag, scene.replay ? stored : tag.trail, -Infinity, 2);
  }
  if (scene.layers.circles) drawCircle(pen, view, scene, tag, 1, true);
  pen.globalAlpha = 1;
  circle(pen, xPx, yPx, scene.isMoving(tag) ? 14 : 10);
  stroke(pen, COLOURS.ink, 1.5);
  drawTruth(pen, view, scene, tag);
  drawMark(pen, view, scene, tag, 6);
  pen.font = "600 13px system-ui, sans-serif";
  const text = shortened(tag.label);
  label(pen, text, besidePx(view, xPx, 14, pen.measureText(text).width), yPx - 12, COLOURS.ink);
}

/** @param {Scene} scene @param {Tag} tag */
function colourOf(scene, tag) {
  if (scene.isSilent(tag)) return COLOURS.silent;
  return scene.fixOf(tag).ambiguous ? COLOURS.warn : COLOURS.tag;
}

/**
 * @param {Pen} pen @param {Viewport} view @param {Scene} scene @param {Tag} tag
 * @param {Step[]} steps @param {number} sinceMs @param {number} widthPx
 */
function drawTrail(pen, view, scene, tag, steps, sinceMs, widthPx) {
  const points = steps
    .filter((step) => step.timeMs >= sinceMs)
    .map((step) => (scene.layers.raw ? step.fix : step.track));
  points.push(scene.fixOf(tag));
  trace(pen, view, points);
  stroke(pen, colourOf(scene, tag), widthPx);
}

/**
 * @param {Pen} pen @param {Viewport} view @param {Scene} scene @param {Tag} tag
 * @param {number} widthPx @param {boolean} filled
 */
function drawCircle(pen, view, scene, tag, widthPx, filled) {
  const fix = scene.fixOf(tag);
  const colour = colourOf(scene, tag);
  circle(pen, view.xPx(fix.x), view.yPx(fix.y), fix.radius95_m * view.pxPerM);
  if (filled) fill(pen, `${colour}1a`);
  stroke(pen, colour, widthPx);
}

/**
 * Shape carries the state as well as colour does.
 * @param {Pen} pen @param {Viewport} view @param {Scene} scene @param {Tag} tag @param {number} radiusPx
 */
function drawMark(pen, view, scene, tag, radiusPx) {
  const fix = scene.fixOf(tag);
  const [xPx, yPx] = [view.xPx(fix.x), view.yPx(fix.y)];
  if (scene.isMoving(tag)) {
    circle(pen, xPx, yPx, 1.3 * radiusPx + 3);
    stroke(pen, COLOURS.moving, 2.5);
  }
  if (fix.ambiguous) {
    const reachPx = 1.3 * radiusPx;
    pen.beginPath();
    pen.lineTo(xPx, yPx - reachPx);
    pen.lineTo(xPx + reachPx, yPx);
    pen.lineTo(xPx, yPx + reachPx);
    pen.lineTo(xPx - reachPx, yPx);
  } else {
    circle(pen, xPx, yPx, radiusPx);
  }
  fill(pen, colourOf(scene, tag));
  if (!tag.position.calibrated) {
    circle(pen, xPx, yPx, 0.55 * radiusPx);
    fill(pen, COLOURS.paper);
  }
}

/** @param {Pen} pen @param {Viewport} view @param {Scene} scene @param {Tag} tag */
function drawTruth(pen, view, scene, tag) {
  const { truth } = tag.position;
  if (!truth) return;
  trace(pen, view, [scene.fixOf(tag), truth]);
  stroke(pen, `${COLOURS.ink}40`);
  const [xPx, yPx] = [view.xPx(truth.x), view.yPx(truth.y)];
  pen.fillStyle = COLOURS.ink;
  pen.fillRect(xPx - 4, yPx - 0.6, 8, 1.2);
  pen.fillRect(xPx - 0.6, yPx - 4, 1.2, 8);
}

/**
 * Leaves out a name that would cover another, and a bare id before a name.
 * @param {Pen} pen @param {Viewport} view @param {Scene} scene @param {Tag[]} tags
 */
function drawNames(pen, view, scene, tags) {
  /** @type {{xPx: number, yPx: number, endPx: number}[]} */
  const taken = [];
  if (scene.chosenTag) {
    const fix = scene.fixOf(scene.chosenTag);
    const [xPx, yPx] = [view.xPx(fix.x), view.yPx(fix.y)];
    const endPx = xPx + 14 + 1.35 * pen.measureText(shortened(scene.chosenTag.label)).width;
    taken.push({ xPx: xPx - 12, yPx, endPx }, { xPx, yPx: yPx - 12, endPx });
  }
  for (const tag of [...tags].sort((a, b) => Number(!a.position.name) - Number(!b.position.name))) {
    const fix = scene.fixOf(tag);
    const text = shortened(tag.label);
    const { width } = pen.measureText(text);
    const [xPx, yPx] = [besidePx(view, view.xPx(fix.x), 8, width), view.yPx(fix.y) - 8];
    const endPx = xPx + width;
    if (taken.some((box) => Math.abs(box.yPx - yPx) < 13 && box.xPx < endPx && xPx < box.endPx)) continue;
    taken.push({ xPx, yPx, endPx });
    label(pen, text, xPx, yPx, scene.isSilent(tag) ? COLOURS.muted : COLOURS.ink);
  }
}

/**
 * Where a name begins: right of its mark, unless the edge of the map would cut it.
 * @param {Viewport} view @param {number} markPx @param {number} gapPx @param {number} widthPx
 */
function besidePx(view, markPx, gapPx, widthPx) {
  return markPx + gapPx + widthPx > view.widthPx ? markPx - gapPx - widthPx : markPx + gapPx;
}

/** @param {string} text */
function shortened(text) {
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}
