// Numbers and times as the operator reads them. Times are in the browser's zone.

const DAY = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });
const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });

/** @param {number} value @param {number} decimals */
export function fixed(value, decimals) {
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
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

/** The day is left out where it is that of `nowMs`. @param {number} timeMs @param {number} nowMs */
export function when(timeMs, nowMs) {
  return new Date(timeMs).toDateString() === new Date(nowMs).toDateString() ? TIME.format(timeMs) : dayAndTime(timeMs);
}

/** In its two largest units, for sums that are compared with each other. @param {number} seconds */
export function total(seconds) {
  if (seconds < 9.95) return `${fixed(seconds, 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600).toLocaleString()} h ${Math.floor(whole / 60) % 60} min`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * A sensor tag's fields with their units, in the order of the site file.
 * @param {import("./types.js").Site} site @param {import("./types.js").Values | null | undefined} values
 * @returns {[string, string][]}
 */
export function readings(site, values) {
  return (site.fields ?? []).flatMap(({ name, unit }) =>
    values && Object.hasOwn(values, name)
      ? [[name, `${values[name]}`.replace(/^-/, "−") + (unit ? ` ${unit}` : "")]]
      : [],
  );
}
