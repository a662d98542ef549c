// The chosen tag's facts and links.

import { url } from "./api.js";
import { byId, element, setChildren, setText, typed } from "./dom.js";
import { dayAndTime, duration, fixed, place, readings } from "./format.js";
import { appendLinkFigure } from "./link-plots.js";
import { hasMirrorImage } from "./steering.js";
import { describeZones, explainZones } from "./zones.js";

/** @import {Scene} from "./scene.js" */
/** @import {Tag} from "./tags.js" */
/** @import {Detail, Fix, Site} from "./types.js" */
/** A fact with no text is left out. @typedef {[name: string, text: string | false | null | undefined]} Fact */

export class TagPanel {
  /** @type {Detail | undefined} */
  #plotted;
  #plottedWidthPx = 0;

  /** @param {Scene} scene */
  render(scene) {
    const { chosen, chosenTag, site, detail } = scene;
    if (!chosen || !site) return;
    const name = scene.nameOf(chosen.id);
    setText(byId("title"), name ?? chosen.id);
    const csv = typed("csv", HTMLAnchorElement);
    csv.href = url("history/positions.csv", { tag: chosen.id });
    csv.hidden = !scene.status?.history;

    /** @type {Fact[]} */
    const facts = [
      ["Id", name && chosen.id],
      ...(chosenTag ? factsOf(scene, site, chosenTag) : absence(scene, chosen.id)),
    ];
    setChildren(
      byId("facts"),
      facts.flatMap(([term, text]) =>
        text ? [element("dt", "", term), element("dd", term ? "" : "muted", text)] : [],
      ),
    );
    setText(byId("links-note"), linksNote(scene));
    const links = byId("links");
    links.classList.toggle("old", Boolean(chosenTag && scene.isSilent(chosenTag)));
    if (detail !== this.#plotted || links.clientWidth !== this.#plottedWidthPx) this.#plot(links, site, detail);
  }

  /** @param {HTMLElement} links @param {Site} site @param {Detail | undefined} detail */
  #plot(links, site, detail) {
    this.#plotted = detail;
    // The old figures go last, or the panel would shrink for a moment and lose its scroll position.
    const old = [...links.children];
    detail?.links.forEach((link) => appendLinkFigure(links, site, link, detail.position));
    for (const figure of old) figure.remove();
    this.#plottedWidthPx = links.clientWidth;
  }
}

/** @param {Scene} scene */
function linksNote(scene) {
  const { chosen, chosenTag, replay, detail } = scene;
  if (chosen?.fault) return `Cannot be updated: ${chosen.fault}`;
  if (replay) return "History keeps no links.";
  if (!chosenTag || chosenTag.remembered) return "None: it has not been located since the service started.";
  if (detail?.links.length === 0) return "This tag's links are no longer held.";
  return scene.isSilent(chosenTag)
    ? `These are of its last packet, ${duration(scene.nowMs - chosenTag.timeMs)} ago.`
    : "";
}

/** @param {Scene} scene @param {string} id @returns {Fact[]} */
function absence(scene, id) {
  if (scene.replay) return [["Heard", "Not at this time"]];
  const item = scene.inventory.items.get(id);
  if (!item) return [["Heard", "Not since the service started"]];
  return [["Heard", item.time ? `${dayAndTime(Date.parse(item.time))}, at no known place` : "Never"]];
}

/** @param {Scene} scene @param {Site} site @param {Tag} tag @returns {Fact[]} */
function factsOf(scene, site, tag) {
  const { position, remembered } = tag;
  const { detail } = scene;
  const { truth, track } = position;
  const item = scene.replay ? undefined : scene.inventory.items.get(tag.id);
  const shown = scene.fixOf(tag);
  const silent = scene.isSilent(tag);
  const ageMs = scene.nowMs - tag.timeMs;
  const age = ageMs < 1500 ? "Just now" : `${duration(ageMs)} ago`;
  const lack = scene.isUnlocated(tag) ? "Yes, but not located" : "Silent";
  const snrDb = detail?.snr_db ?? item?.snr_db;
  const rate = item?.packets_per_s;
  return [
    ["Heard", silent ? `${lack} since ${dayAndTime(tag.timeMs)}, ${age.toLowerCase()}` : age],
    ["Zones", site.zones.length > 0 && (describeZones(scene, tag) || "None")],
    ["", explainZones(scene, site, tag).join(" ")],
    ...readings(site, position.values),
    ["Motion", track.moving !== undefined && !silent && (track.moving ? "Moving" : "At rest")],
    [silent ? "Last place" : "Track", describe(site, track)],
    ["Raw fix", !remembered && describe(site, position) + (position.calibrated ? "" : ", uncalibrated")],
    [
      "Height",
      shown.z !== undefined &&
        shown.height95_m !== undefined &&
        `${fixed(shown.z, 2)} ± ${fixed(shown.height95_m, 2)} m`,
    ],
    ["Truth", truth && `${place(truth)}, ${fixed(Math.hypot(truth.x - shown.x, truth.y - shown.y), 2)} m away`],
    ["SNR", typeof snrDb === "number" && `${fixed(snrDb, 1)} dB${scene.isWeak(tag) ? ", weak" : ""}`],
    ["Packets", !silent && Boolean(rate) && `${Number(rate?.toPrecision(2))} a second`],
    ["Payload", detail?.payload ?? item?.payload],
  ];
}

/** @param {Site} site @param {Fix} fix */
function describe(site, fix) {
  const doubt = site.receivers.some(hasMirrorImage)
    ? ", may be on the mirror side"
    : ", another place fits nearly as well";
  return `${place(fix)} ± ${fixed(fix.radius95_m, 2)} m${fix.ambiguous ? doubt : ""}`;
}
