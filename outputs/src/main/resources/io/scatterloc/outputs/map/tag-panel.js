// The chosen tag's facts, links and events.

import { url } from "./api.js";
import { byId, element, setChildren, setText, typed } from "./dom.js";
import { dayAndTime, duration, fixed, place } from "./format.js";
import { appendLinkFigure } from "./link-plots.js";
import { hasMirrorImage } from "./steering.js";

/** @import {Scene} from "./scene.js" */
/** @import {Tag} from "./tags.js" */
/** @import {Detail, Fix, Site} from "./types.js" */

const VERBS = {
  appear: "Appeared",
  silent: "Fell silent",
  enter: "Entered",
  exit: "Left",
  move: "Began to move",
  rest: "Came to rest",
};

export class TagPanel {
  /** @type {Detail | undefined} */
  #plotted;

  /** @param {Scene} scene */
  render(scene) {
    const { chosen, chosenTag, site, detail } = scene;
    if (!chosen || !site) return;
    setText(byId("title"), chosenTag?.label ?? chosen.id);
    const csv = typed("csv", HTMLAnchorElement);
    csv.href = url("history/positions.csv", { tag: chosen.id });
    csv.hidden = !scene.status?.history;

    const facts = chosenTag ? factsOf(scene, site, chosenTag) : { Heard: scene.replay ? "Not at this time" : "Not yet" };
    setChildren(
      byId("facts"),
      Object.entries(facts).flatMap(([name, text]) => (text ? [element("dt", "", name), element("dd", "", text)] : [])),
    );
    setText(byId("links-note"), linksNote(scene));
    if (detail !== this.#plotted) this.#plot(site, detail);

    const events = chosen.events.map(({ time, event, zone, zone_name }) =>
      element("li", "", element("time", "", dayAndTime(Date.parse(time))), `${VERBS[event]} ${zone_name ?? zone ?? ""}`),
    );
    setChildren(byId("events"), events.length > 0 ? events : [element("li", "muted", "None")]);
  }

  /** @param {Site} site @param {Detail | undefined} detail */
  #plot(site, detail) {
    this.#plotted = detail;
    // The old figures go last, or the panel would shrink for a moment and lose its scroll position.
    const links = byId("links");
    const old = [...links.children];
    detail?.links.forEach((link) => appendLinkFigure(links, site, link, detail.position));
    for (const figure of old) figure.remove();
  }
}

/** @param {Scene} scene */
function linksNote({ chosen, replay, detail }) {
  if (chosen?.fault) return `Cannot be updated: ${chosen.fault}`;
  if (replay) return "History keeps no links or payloads.";
  return detail?.links.length === 0 ? "This tag's links are no longer held." : "";
}

/** @param {Scene} scene @param {Site} site @param {Tag} tag */
function factsOf(scene, site, tag) {
  const { position } = tag;
  const { detail } = scene;
  const { truth, zones } = position;
  const shown = scene.fixOf(tag);
  const ageMs = scene.nowMs - tag.timeMs;
  const zoneNames = zones?.map((id) => site.zones.find((zone) => zone.id === id)?.name ?? id);
  return {
    Id: position.name && tag.id,
    Heard: (ageMs < 1500 ? "Just now" : `${duration(ageMs)} ago`) + (scene.isSilent(tag) ? ", silent" : ""),
    Motion: position.track.moving !== undefined && !scene.isSilent(tag) && (position.track.moving ? "Moving" : "At rest"),
    Track: describe(site, position.track),
    "Raw fix": describe(site, position) + (position.calibrated ? "" : ", uncalibrated"),
    Height: shown.z !== undefined && shown.height95_m !== undefined && `${fixed(shown.z, 2)} ± ${fixed(shown.height95_m, 2)} m`,
    Truth: truth && `${place(truth)}, ${fixed(Math.hypot(truth.x - shown.x, truth.y - shown.y), 2)} m away`,
    Zones: site.zones.length > 0 && zoneNames && (zoneNames.join(", ") || "None"),
    SNR: detail?.snr_db !== undefined && `${fixed(detail.snr_db, 1)} dB`,
    Payload: detail?.payload,
  };
}

/** @param {Site} site @param {Fix} fix */
function describe(site, fix) {
  const doubt = site.receivers.some(hasMirrorImage) ? ", may be on the mirror side" : ", another place fits nearly as well";
  return `${place(fix)} ± ${fixed(fix.radius95_m, 2)} m${fix.ambiguous ? doubt : ""}`;
}
