// Dwell times by zone, and the heat map, for a span of history.

import { linkTo } from "./address.js";
import * as api from "./api.js";
import { anchor, byId, element, setText, typed } from "./dom.js";
import { HEAT_RAMP, heatScale } from "./draw-heat.js";
import { counted, tick, total } from "./format.js";

/** @import {Address} from "./address.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Dwell, HeatMap, TagDwell} from "./types.js" */

const USUAL_SPAN_MS = 86400000;
/** The last seconds of a span that ends now are not stored yet. */
const WHOLE_SHARE = 0.99;
const RETRY_MS = 5000;
const MOST_TAGS_OF_A_ZONE = 50;

export class Reports {
  #from = typed("from", HTMLInputElement);
  #to = typed("to", HTMLInputElement);
  /** What was last asked for. */
  #key = "";
  /** @type {{key: string, heat?: HeatMap, recordedS?: number, fault?: string} | undefined} */
  #answer;
  #busy = false;
  #scene;
  #changed;

  /** @param {Scene} scene @param {(change: Address) => void} go @param {() => void} changed */
  constructor(scene, go, changed) {
    this.#scene = scene;
    this.#changed = changed;
    for (const preset of byId("presets").querySelectorAll("button")) {
      preset.addEventListener("click", () => go(this.#last(1000 * Number(preset.value))));
    }
    for (const end of [this.#from, this.#to]) {
      end.addEventListener("change", () => {
        const [fromMs, toMs] = [Date.parse(this.#from.value), Date.parse(this.#to.value)];
        if (fromMs > 0 && toMs > 0) go({ fromMs, toMs });
      });
    }
    byId("heat-ramp").style.background = `linear-gradient(90deg, ${HEAT_RAMP.map((rgb) => `rgb(${rgb})`)})`;
  }

  expire() {
    this.#key = "";
  }

  /** @returns {HeatMap | undefined} what the map should draw */
  render() {
    const scene = this.#scene;
    if (!scene.status) return undefined;
    const { fromMs, toMs } = (scene.span ??= this.#last(USUAL_SPAN_MS));
    if (document.activeElement !== this.#from) this.#from.value = localTime(fromMs);
    if (document.activeElement !== this.#to) this.#to.value = localTime(toMs);
    for (const preset of byId("presets").querySelectorAll("button")) {
      preset.ariaPressed = String(toMs - fromMs === 1000 * Number(preset.value));
    }
    const query = { from: api.iso(fromMs), to: api.iso(toMs), ...(scene.chosen && { tag: scene.chosen.id }) };
    const key = JSON.stringify([query, scene.zone]);
    const obstacle = !scene.status.history
      ? "History is off or empty."
      : fromMs >= toMs && "The span must end after it begins.";
    if (!obstacle && !scene.fault && !this.#busy && key !== this.#key) this.#load(key, query, scene.zone);

    const { heat, recordedS = 0, fault } = (!obstacle && this.#answer?.key === key && this.#answer) || {};
    const progress = fault
      ? `The reports cannot be made: ${fault}. Trying again…`
      : heat
        ? coverage(recordedS, toMs - fromMs)
        : "Adding up…";
    setText(byId("reports-note"), obstacle || progress);
    byId("report").hidden = !heat;
    return heat;
  }

  /** The span that ends at the moment on the map. @param {number} lengthMs */
  #last(lengthMs) {
    const toMs = 1000 * Math.ceil((this.#scene.atMs ?? this.#scene.serviceMs) / 1000);
    return { fromMs: toMs - lengthMs, toMs };
  }

  /** @param {string} key @param {Record<string, string>} query @param {string | undefined} zone */
  async #load(key, query, zone) {
    this.#key = key;
    this.#busy = true;
    const dwellQuery = { ...query, ...(zone && { zone }) };
    try {
      // One after the other, since the service lets only a few requests work on history at a time.
      const dwell = await api.dwell(dwellQuery);
      const heat = await api.heatMap(query);
      this.#answer = { key, heat, recordedS: dwell.recorded_s };
      showHeatKey(heat);
      showDwell(this.#scene, dwell);
      typed("heat-csv", HTMLAnchorElement).href = api.url("heatmap", { ...query, format: "csv" });
      typed("dwell-csv", HTMLAnchorElement).href = api.url("dwell", { ...dwellQuery, format: "csv" });
    } catch (fault) {
      this.#answer = { key, fault: api.explain(fault) };
      setTimeout(() => this.#answer?.fault && this.expire(), RETRY_MS);
    }
    this.#busy = false;
    this.#changed();
  }
}

/** As a date and time field takes it: in the browser's zone. @param {number} timeMs */
function localTime(timeMs) {
  return new Date(timeMs - 60000 * new Date(timeMs).getTimezoneOffset()).toISOString().slice(0, 19);
}

/** @param {number} recordedS @param {number} spanMs */
function coverage(recordedS, spanMs) {
  if (recordedS === 0) return "Nothing was recorded in this span.";
  return recordedS < (WHOLE_SHARE * spanMs) / 1000 ? `Only ${total(recordedS)} of this span was recorded.` : "";
}

/** @param {HeatMap} heat */
function showHeatKey(heat) {
  const { leastS, mostS } = heatScale(heat);
  const note = `Time spent in each ${tick(heat.cell_m)} m square, summed over the tags.`;
  const sampled =
    heat.sampled_share < 1 ? ` It is estimated from ${Math.ceil(100 * heat.sampled_share)}% of the span.` : "";
  setText(byId("heat-note"), mostS > 0 ? note + sampled : "No position in this span.");
  byId("heat-key").hidden = mostS === 0;
  setText(byId("heat-least"), `≤ ${total(leastS)}`);
  setText(byId("heat-most"), total(mostS));
}

/** @param {Scene} scene @param {Dwell} dwell */
function showDwell(scene, { zones }) {
  const parts = zones.map(({ zone, tags, dwell_s, visits }) => {
    const bar = element("span", "bar");
    bar.style.width = `${dwell_s > 0 ? (100 * dwell_s) / zones[0].dwell_s : 0}%`;
    const facts = `${counted(tags.length, "tag")} · ${counted(visits, "visit")} · ${total(dwell_s / visits)} a visit`;
    const heads = [scene.zoneName(zone), total(dwell_s)].map((text) => element("b", "", text));
    const summary = element("summary", "", ...heads, bar, element("span", "muted", facts));
    const lines = tags.slice(0, MOST_TAGS_OF_A_ZONE).map((row) => tagLine(scene, row));
    if (tags.length > lines.length)
      lines.push(element("li", "muted", `${tags.length - lines.length} more are in the CSV`));
    return Object.assign(element("details", "", summary, element("ul", "", ...lines)), { open: zones.length === 1 });
  });
  const none = scene.site?.zones.length ? "No visit to a zone in this span." : "The site file names no zones.";
  byId("dwell").replaceChildren(...(parts.length > 0 ? parts : [element("p", "muted", none)]));
}

/** @param {Scene} scene @param {TagDwell} dwell */
function tagLine(scene, { tag, name, visits, dwell_s, longest_s, open }) {
  const line = element(
    "li",
    "",
    anchor(linkTo({ ...scene.address, tag }), "", name ?? tag),
    element("span", "muted", counted(visits, "visit")),
    element("span", "", total(dwell_s)),
  );
  line.title = `The longest visit took ${total(longest_s)}.${open ? " The tag was still inside at the end." : ""}`;
  return line;
}
