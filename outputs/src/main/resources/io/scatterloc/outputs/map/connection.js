// Keeps the event stream open while the tab is visible. It reads with fetch, because EventSource gives up after an
// HTTP error, hides the reason, and costs a task for each of thousands of events a second.

import * as api from "./api.js";

/** @import {Position, Site, Status, TagEvent} from "./types.js" */

/**
 * @typedef {object} Listener
 * @property {(site: Site) => void} opened
 * @property {(positions: Position[]) => void} snapshot
 * @property {(position: Position) => void} position
 * @property {(event: TagEvent) => void} event
 * @property {(status: Status) => void} status
 * @property {(reason: string) => void} lost
 */

/** A status is due every second, and a pulled cable raises no error. */
const DEAD_MS = 4000;
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 5000;

/** @param {Listener} listener */
export async function stayConnected(listener) {
  let retryMs = FIRST_RETRY_MS;
  for (;;) {
    while (document.hidden) {
      await new Promise((wake) => document.addEventListener("visibilitychange", wake, { once: true }));
    }
    const startMs = performance.now();
    listener.lost(await follow(listener).catch(api.explain));
    if (performance.now() - startMs > LAST_RETRY_MS) retryMs = FIRST_RETRY_MS;
    if (!document.hidden) await new Promise((wake) => setTimeout(wake, retryMs));
    retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
  }
}

/**
 * @param {Listener} listener
 * @returns {Promise<string>} why the stream ended
 */
async function follow(listener) {
  // Read anew each time: a restart may have brought another site file.
  const site = await api.site();
  const stop = new AbortController();
  const { signal } = stop;
  let watchdog = setTimeout(() => stop.abort(), DEAD_MS);
  document.addEventListener("visibilitychange", () => stop.abort(new Error("the tab was hidden")), { signal });
  try {
    const { body } = await api.request(api.url("events"), signal);
    if (!body) return "the stream is empty";
    listener.opened(site);
    api.tags().then((all) => signal.aborted || listener.snapshot(all), (fault) => stop.abort(fault));
    for await (const [name, data] of messages(body)) {
      if (name === "position") listener.position(JSON.parse(data));
      else if (name === "tag" || name === "motion") listener.event(JSON.parse(data));
      else if (name === "status") {
        clearTimeout(watchdog);
        watchdog = setTimeout(() => stop.abort(), DEAD_MS);
        listener.status(JSON.parse(data));
      }
    }
    return "the service closed the stream";
  } catch (fault) {
    throw signal.aborted ? signal.reason : fault;
  } finally {
    clearTimeout(watchdog);
    stop.abort();
  }
}

/**
 * The service puts each event's data on one line.
 * @param {ReadableStream<Uint8Array>} body
 */
async function* messages(body) {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  let name = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + decoder.decode(chunk.value, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith("event:")) name = line.slice("event:".length).trim();
      else if (line.startsWith("data:")) yield [name, line.slice("data:".length)];
    }
  }
}
