// The strip that says whether the receiver is well.

import { byId, element, setChildren, setText } from "./dom.js";
import { counted, fixed } from "./format.js";

/** @import {Status} from "./types.js" */

const HIGH_LOAD = 0.8;
/** Losses are totals since the start, so only a recent rise is worth a warning. */
const RECENT_LOSS_MS = 60000;
const RATE_STATUSES = 5;

export class HealthStrip {
  /** @type {Status[]} */
  #recent = [];
  #lossMs = -Infinity;

  constructor() {
    const verdict = byId("verdict");
    verdict.addEventListener("click", () => (verdict.ariaExpanded = String(verdict.ariaExpanded !== "true")));
  }

  /** @param {Status} status */
  show(status) {
    const previous = this.#recent.at(-1);
    if (previous && lost(status) > lost(previous)) this.#lossMs = performance.now();
    if (previous && status.positions < previous.positions) this.#recent = [];
    this.#recent = [...this.#recent.slice(-RATE_STATUSES), status];

    const { ready, reason, load, transmitters, channels, outputs = [], reload_faults = [] } = status;
    const loadTone = load === undefined || load < HIGH_LOAD ? "" : load < 1 ? "warn" : "bad";
    const groups = {
      Service: [ready ? value("Ready", "good") : value(reason ? `Not ready: ${reason}` : "Not ready", "bad")],
      Reload: reload_faults.map((fault) => value(fault, "warn", fault)),
      Load: load === undefined ? [] : [value(`${fixed(100 * load, 0)}%`, loadTone)],
      Positions: [value(this.#rate(status))],
      Losses: this.#losses(status),
      Transmitters: transmitters.map(({ id, locked, snr_db }) =>
        locked
          ? value(id, "good", snr_db === undefined ? "Locked" : `Locked, SNR ${fixed(snr_db, 1)} dB`)
          : value(`${id} not locked`, "bad"),
      ),
      "Channels, dBFS": channels.map(({ channel, level_dbfs, state }) =>
        state === "ok"
          ? value(fixed(level_dbfs, 0), "", `Channel ${channel}`)
          : value(`${channel} ${state}`, "bad", `Channel ${channel}: ${fixed(level_dbfs, 0)} dBFS`),
      ),
      Outputs: outputs.map(({ name, ok }) => (ok ? value(name, "good") : value(`${name} failing`, "bad"))),
    };
    setChildren(
      byId("health"),
      Object.entries(groups)
        .filter(([, values]) => values.length > 0)
        .map(([name, values]) => element("li", "", element("small", "", name), ...values)),
    );
    showFaults(groups);
  }

  /** The last status may have been healthy, but says nothing of a service that has gone since. */
  lose() {
    byId("verdict").className = "bad";
    setText(byId("verdict"), "No contact");
  }

  /** @param {Status} status */
  #rate(status) {
    const [first] = this.#recent;
    const seconds = (Date.parse(status.time) - Date.parse(first.time)) / 1000;
    return seconds > 0 ? `${fixed((status.positions - first.positions) / seconds, 0)}/s` : "–";
  }

  /** @param {Status} status */
  #losses(status) {
    const tone = performance.now() - this.#lossMs < RECENT_LOSS_MS ? "warn" : "";
    const some = status.losses.filter(({ count }) => count > 0);
    if (some.length === 0) return [value("None", "good")];
    return some.map(({ what, count }) => value(`${count.toLocaleString()} ${what}`, tone, "Since the start"));
  }
}

/**
 * A small screen folds the strip away, and shows only what is wrong, the worst first.
 * @param {Record<string, HTMLElement[]>} groups
 */
function showFaults(groups) {
  /** @param {string} tone */
  const ofTone = (tone) =>
    Object.entries(groups).flatMap(([name, values]) => {
      const texts = values.filter((each) => each.className === tone).map((each) => each.textContent);
      return texts.length > 0 ? [element("li", tone, `${name.replace(", dBFS", "")}: ${texts.join(", ")}`)] : [];
    });
  const [red, amber] = [ofTone("bad"), ofTone("warn")];
  setChildren(byId("faults"), [...red, ...amber]);
  const verdict = byId("verdict");
  const tone = (verdict.className = [...red, ...amber][0]?.className ?? "good");
  setText(verdict, tone === "bad" ? "Unhealthy" : tone === "warn" ? counted(amber.length, "warning") : "Healthy");
}

/** @param {Status} status */
function lost(status) {
  return status.losses.reduce((sum, { count }) => sum + count, 0);
}

/** @param {string} text */
function value(text, tone = "", title = "") {
  return Object.assign(element("span", tone, text), { title });
}
