// The map: two canvases, so that moving tags do not redraw the ground.

import { url } from "./api.js";
import { byId, typed } from "./dom.js";
import { drawGround } from "./draw-ground.js";
import { drawLinks } from "./draw-links.js";
import { drawTags } from "./draw-tags.js";
import { Frames } from "./frames.js";
import { followGestures, ZOOM_STEP } from "./gestures.js";
import { blank } from "./pen.js";
import { Viewport } from "./viewport.js";
import { middleOf } from "./zones.js";

/** @import {Scene} from "./scene.js" */

const REACH_PX = 20;

export class SiteMap {
  #ground = typed("ground", HTMLCanvasElement);
  #surface = typed("map", HTMLCanvasElement);
  #view = new Viewport();
  #frames = new Frames(() => this.#draw());
  #floorPlan = new Image();
  /** @type {Scene["heat"]} */
  #drawnHeat;
  /** What the ground was last drawn from. */
  #groundKey = "";
  #scene;

  /** @param {Scene} scene @param {(tag: string | undefined) => void} choose */
  constructor(scene, choose) {
    this.#scene = scene;
    const view = this.#view;
    followGestures(this.#surface, view, {
      moved: () => this.drawNow(),
      tapped: (xPx, yPx) => choose(this.#tagAt(xPx, yPx)),
    });
    this.#surface.addEventListener("mousemove", (event) => {
      this.#surface.classList.toggle("pointing", this.#tagAt(event.offsetX, event.offsetY) !== undefined);
    });
    const buttons = {
      "zoom-in": () => view.zoom(ZOOM_STEP),
      "zoom-out": () => view.zoom(1 / ZOOM_STEP),
      fit: () => (view.fitted = true),
    };
    for (const [id, action] of Object.entries(buttons)) {
      byId(id).addEventListener("click", () => {
        action();
        this.drawNow();
      });
    }
    new ResizeObserver(([{ contentRect }]) => {
      Object.assign(view, { widthPx: contentRect.width, heightPx: contentRect.height });
      this.drawNow();
    }).observe(this.#surface);
  }

  siteChanged() {
    const { site } = this.#scene;
    this.#floorPlan = new Image();
    this.#floorPlan.addEventListener("load", () => this.#redrawGround());
    // A page reuses a picture that it has had from the same address, even one that may not be stored.
    if (site?.floor_plan) this.#floorPlan.src = url("floor-plan", { revision: site.revision });
    this.#redrawGround();
  }

  drawSoon() {
    this.#frames.soon();
  }

  drawNow() {
    this.#frames.now();
  }

  /** Brings the chosen tag into view, or else the chosen zone. */
  revealChosen() {
    const { chosenTag, chosenZone } = this.#scene;
    const at = chosenTag ? this.#scene.fixOf(chosenTag) : chosenZone && middleOf(chosenZone);
    if (at && this.#groundKey && !this.#view.shows(at))
      Object.assign(this.#view, { centre: { x: at.x, y: at.y }, fitted: false });
  }

  #redrawGround() {
    this.#groundKey = "";
    this.drawNow();
  }

  /** @param {number} xPx @param {number} yPx */
  #tagAt(xPx, yPx) {
    const at = this.#view.pointAt(xPx, yPx);
    let nearestM = REACH_PX / this.#view.pxPerM;
    let nearest;
    for (const tag of this.#scene.drawn) {
      const fix = this.#scene.fixOf(tag);
      const awayM = Math.hypot(fix.x - at.x, fix.y - at.y);
      if (awayM < nearestM) [nearest, nearestM] = [tag.id, awayM];
    }
    return nearest;
  }

  #draw() {
    const view = this.#view;
    const { site, status, detail, replay, heat, zone, chosenTag } = this.#scene;
    if (!site || !status) return;
    if (view.fitted) view.fit(site);
    // Past locks are not stored.
    const locks = replay ? [] : status.transmitters.map(({ id, locked }) => ({ id, locked }));
    const groundKey = JSON.stringify([view, locks, zone, devicePixelRatio]);
    if (groundKey !== this.#groundKey || heat !== this.#drawnHeat) {
      drawGround(blank(this.#ground, view.widthPx, view.heightPx), view, site, locks, this.#floorPlan, { heat, zone });
      this.#groundKey = groundKey;
      this.#drawnHeat = heat;
    }
    const pen = blank(this.#surface, view.widthPx, view.heightPx);
    if (detail && chosenTag && !this.#scene.isSilent(chosenTag) && !heat) drawLinks(pen, view, site, detail);
    drawTags(pen, view, this.#scene);
  }
}
