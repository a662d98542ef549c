// Which part of the site is on the screen. Pixels are CSS pixels; y runs up in the site and down on the screen.

/** @import {Point, Site} from "./types.js" */

const MARGIN_PX = { x: 36, y: 62 };
/** On a phone the full margins would leave the site no room. */
const MOST_MARGIN_SHARE = { x: 0.07, y: 0.2 };
const LEAST_PX_PER_M = 0.05;
const MOST_PX_PER_M = 2000;

export class Viewport {
  widthPx = 1;
  heightPx = 1;
  pxPerM = 1;
  centre = { x: 0, y: 0 };
  /** Until the operator moves the map, it follows the window's size. */
  fitted = true;

  /** @param {number} xM */
  xPx(xM) {
    return this.widthPx / 2 + (xM - this.centre.x) * this.pxPerM;
  }

  /** @param {number} yM */
  yPx(yM) {
    return this.heightPx / 2 - (yM - this.centre.y) * this.pxPerM;
  }

  /** @param {number} xPx @param {number} yPx */
  pointAt(xPx, yPx) {
    return {
      x: this.centre.x + (xPx - this.widthPx / 2) / this.pxPerM,
      y: this.centre.y - (yPx - this.heightPx / 2) / this.pxPerM,
    };
  }

  /** @param {Point} at */
  shows(at, marginM = 0) {
    return (
      Math.abs(at.x - this.centre.x) - marginM <= this.widthPx / 2 / this.pxPerM &&
      Math.abs(at.y - this.centre.y) - marginM <= this.heightPx / 2 / this.pxPerM
    );
  }

  /** @param {Site} site */
  fit(site) {
    const radios = [...site.transmitters, ...site.receivers].map((radio) => radio.position);
    const points = [site.area.min, site.area.max, ...radios];
    const [xs, ys] = [points.map((at) => at.x), points.map((at) => at.y)];
    const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    this.centre = { x: (left + right) / 2, y: (bottom + top) / 2 };
    const widthPx = this.widthPx - 2 * Math.min(MARGIN_PX.x, MOST_MARGIN_SHARE.x * this.widthPx);
    const heightPx = this.heightPx - 2 * Math.min(MARGIN_PX.y, MOST_MARGIN_SHARE.y * this.heightPx);
    this.#scale(Math.min(widthPx / (right - left), heightPx / (top - bottom)));
    this.fitted = true;
  }

  /** @param {number} rightPx @param {number} downPx */
  pan(rightPx, downPx) {
    this.centre = { x: this.centre.x - rightPx / this.pxPerM, y: this.centre.y + downPx / this.pxPerM };
    this.fitted = false;
  }

  /**
   * Keeps the point under the given pixel where it is.
   * @param {number} factor
   */
  zoom(factor, xPx = this.widthPx / 2, yPx = this.heightPx / 2) {
    const held = this.pointAt(xPx, yPx);
    this.#scale(this.pxPerM * factor);
    this.pan(xPx - this.xPx(held.x), yPx - this.yPx(held.y));
  }

  /** @param {number} pxPerM */
  #scale(pxPerM) {
    this.pxPerM = Math.min(MOST_PX_PER_M, Math.max(LEAST_PX_PER_M, pxPerM));
  }
}
