// Pans and zooms by mouse, touch and keyboard, and tells a tap from a drag.

/** @import {Viewport} from "./viewport.js" */

export const ZOOM_STEP = 1.5;
const TAP_PX = 6;
const KEY_PAN_PX = 60;
const WHEEL_PX_PER_DOUBLING = 350;
const WHEEL_LINE_PX = 30;

/**
 * @param {HTMLElement} surface
 * @param {Viewport} view
 * @param {{moved: () => void, tapped: (xPx: number, yPx: number) => void}} listener
 */
export function followGestures(surface, view, { moved, tapped }) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pointersPx = new Map();
  let dragging = false;

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pointersPx.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
    dragging = pointersPx.size > 1;
  });
  surface.addEventListener("pointermove", (event) => {
    const from = pointersPx.get(event.pointerId);
    if (!from) return;
    const to = { x: event.offsetX, y: event.offsetY };
    dragging ||= Math.hypot(to.x - from.x, to.y - from.y) > TAP_PX;
    if (!dragging) return;
    pointersPx.set(event.pointerId, to);
    const other = [...pointersPx.values()].find((at) => at !== to);
    if (other) {
      const gapPx = (/** @type {typeof to} */ at) => Math.max(1, Math.hypot(at.x - other.x, at.y - other.y));
      view.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
      view.zoom(gapPx(to) / gapPx(from), (to.x + other.x) / 2, (to.y + other.y) / 2);
    } else {
      view.pan(to.x - from.x, to.y - from.y);
    }
    moved();
  });
  surface.addEventListener("pointerup", (event) => {
    if (pointersPx.delete(event.pointerId) && !dragging) tapped(event.offsetX, event.offsetY);
  });
  surface.addEventListener("pointercancel", (event) => pointersPx.delete(event.pointerId));

  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const turnedPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX);
      view.zoom(2 ** (-turnedPx / WHEEL_PX_PER_DOUBLING), event.offsetX, event.offsetY);
      moved();
    },
    { passive: false },
  );

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => view.pan(KEY_PAN_PX, 0),
    ArrowRight: () => view.pan(-KEY_PAN_PX, 0),
    ArrowUp: () => view.pan(0, KEY_PAN_PX),
    ArrowDown: () => view.pan(0, -KEY_PAN_PX),
    "+": () => view.zoom(ZOOM_STEP),
    "-": () => view.zoom(1 / ZOOM_STEP),
  };
  surface.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    moved();
  });
}
