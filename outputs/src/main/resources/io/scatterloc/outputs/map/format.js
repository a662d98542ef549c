// Numbers and times as the operator reads them. Times are in the browser's zone.

const DAY = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });
const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });

/** @param {number} value @param {number} decimals */
export function fixed(value, decimals) {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/** @param {import("./types.js").Point} at */
export function place(at) {
  return `${fixed(at.x, 2)}, ${fixed(at.y, 2)} m`;
}

/** @param {number} timeMs */
export function dayAndTime(timeMs) {
  return `${DAY.format(timeMs)} ${TIME.format(timeMs)}`;
}

/** @param {number} spanMs */
export function duration(spanMs) {
  const seconds = Math.max(0, Math.round(spanMs / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} days`;
}

/**
 * The least of 1, 2, 5, 10, 20... that is no smaller.
 * @param {number} least
 */
export function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((step) => step * decade >= least) ?? 10);
}

/** @param {number} value a multiple of a round step, with its rounding error */
export function tick(value) {
  return String(Number(value.toFixed(6))).replace("-", "−");
}
