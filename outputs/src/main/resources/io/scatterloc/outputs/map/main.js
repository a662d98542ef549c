// Joins the stream, the address and the controls to the scene, and the scene to what shows it.

import { parseAddress, showAddress } from "./address.js";
import * as api from "./api.js";
import { ChosenLoader } from "./chosen.js";
import { stayConnected } from "./connection.js";
import { byId, typed } from "./dom.js";
import { HealthStrip } from "./health.js";
import { SiteMap } from "./map.js";
import { renderNotice } from "./notice.js";
import { Scene } from "./scene.js";
import { SidePanel } from "./side.js";
import { Tags } from "./tags.js";
import { Timeline } from "./timeline.js";

/** @import {Address} from "./address.js" */
/** @import {Site} from "./types.js" */

/** Each output takes a reload on its own thread, so the names may change a little after the site does. */
const OUTPUTS_LAG_MS = 2000;

const scene = new Scene();
const map = new SiteMap(scene, (tag) => {
  if (tag) side.list.clearSearch();
  go({ tag, ...(tag && scene.view === "events" && { view: "tags" }) });
});
const health = new HealthStrip();
const side = new SidePanel(scene, go, render);
const loader = new ChosenLoader(scene, render);
const timeline = new Timeline(scene, refresh, () => {
  // Back undoes the step between the present and the past, but not each move within the past.
  showAddress(scene.address, (scene.atMs === undefined) !== (parseAddress(location.hash, 0).atMs === undefined));
});

/** @type {string | undefined} the revision of the site that the page shows or is reading */
let siteRevision;

/** Text follows the status, once a second; only the map follows every position. */
function render() {
  side.render();
  renderNotice(scene);
  timeline.render();
  map.drawSoon();
}

function refresh() {
  render();
  loader.refresh();
}

/** Takes a step that Back undoes. @param {Address} change */
function go(change) {
  show({ ...scene.address, ...change });
  showAddress(scene.address, true);
}

/** @param {Address} address */
function show({ tag, zone, view, filter, atMs, fromMs, toMs }) {
  const moved = tag !== scene.chosen?.id || zone !== scene.zone;
  if (tag !== scene.chosen?.id) scene.chosen = tag ? { id: tag, trail: [] } : undefined;
  Object.assign(scene, { zone, view, filter, span: fromMs && toMs ? { fromMs, toMs } : undefined });
  timeline.goTo(atMs);
  if (moved) map.revealChosen();
  refresh();
  map.drawNow();
}

function followAddress() {
  show(parseAddress(location.hash, scene.site?.id_bits));
  showAddress(scene.address, false);
}

/** @param {Site} site */
function takeSite(site) {
  const first = !scene.site;
  scene.site = site;
  siteRevision = site.revision;
  byId("simulated").hidden = byId("truth-key").hidden = !site.simulated;
  scene.inventory.expire();
  side.reports.expire();
  map.siteChanged();
  // Only the site knows how many leading zeros an id has.
  if (first) followAddress();
  else timeline.reload();
}

/** The stream runs on meanwhile. If this fails, the next status tries again. @param {string} revision */
async function followReload(revision) {
  siteRevision = revision;
  try {
    takeSite(await api.site());
    await readNames();
    await new Promise((wake) => setTimeout(wake, OUTPUTS_LAG_MS));
    await readNames();
  } catch {
    siteRevision = undefined;
  }
}

async function readNames() {
  const { live, inventory } = scene;
  live.fill(await api.tags());
  inventory.expire();
  await inventory.refresh();
  refresh();
}

async function readInventory() {
  if (await scene.inventory.refresh()) render();
}

addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement && event.target.matches("#search, #ends input");
  if (event.key === "/" && !typing && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    byId("search").focus();
  } else if (event.key === "Escape") {
    const change = scene.query ? {} : scene.chosen ? { tag: undefined } : { zone: undefined };
    side.list.clearSearch();
    go(change);
  }
});
addEventListener("hashchange", () => {
  side.list.clearSearch();
  followAddress();
});
for (const layer of /** @type {const} */ (["raw", "trails", "circles"])) {
  const box = typed(layer, HTMLInputElement);
  scene.layers[layer] = box.checked;
  box.addEventListener("change", () => {
    scene.layers[layer] = box.checked;
    render();
  });
}

show(parseAddress(location.hash, undefined));
stayConnected({
  opened(site) {
    // After a restart the service knows other tags. A trail must not bridge the gap, nor old links pass for new.
    scene.live = new Tags();
    scene.chosen &&= { id: scene.chosen.id, trail: [] };
    takeSite(site);
  },
  snapshot(positions) {
    scene.live.fill(positions);
    refresh();
    readInventory();
  },
  position(position) {
    scene.live.put(position);
    if (!scene.replay) map.drawSoon();
  },
  event(event) {
    scene.live.byId.get(event.tag)?.hear(event);
    side.events.hear(event);
  },
  status(status) {
    const resumed = !scene.status || scene.fault;
    Object.assign(scene, { status, serviceMs: Date.parse(status.time), fault: undefined });
    health.show(status);
    if (status.site_revision !== siteRevision) followReload(status.site_revision);
    // On a new connection the inventory waits for the snapshot, or live tags would show as remembered for a moment.
    if (!resumed) readInventory();
    if (scene.replayFault) timeline.reload();
    if (scene.replay && !scene.chosen?.fault) render();
    else refresh();
  },
  lost(reason) {
    scene.fault = reason;
    health.lose();
    render();
  },
});
