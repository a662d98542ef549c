// Joins the stream and the controls to the scene, and the scene to what shows it.

import { ChosenLoader } from "./chosen.js";
import { stayConnected } from "./connection.js";
import { byId, typed } from "./dom.js";
import { HealthStrip } from "./health.js";
import { SiteMap } from "./map.js";
import { renderNotice } from "./notice.js";
import { Scene } from "./scene.js";
import { foundTags, renderList } from "./tag-list.js";
import { TagPanel } from "./tag-panel.js";
import { Tags } from "./tags.js";
import { Timeline } from "./timeline.js";

const scene = new Scene();
const map = new SiteMap(scene, choose);
const health = new HealthStrip();
const panel = new TagPanel();
const loader = new ChosenLoader(scene, render);
const timeline = new Timeline(scene, refresh);
const search = typed("search", HTMLInputElement);

/** Text follows the status, once a second; only the map follows every position. */
function render() {
  const listing = !scene.chosen || scene.query !== "";
  byId("list").hidden = !listing;
  byId("detail").hidden = listing;
  if (listing) renderList(scene);
  else panel.render(scene);
  renderNotice(scene);
  timeline.render();
  map.drawSoon();
}

function refresh() {
  render();
  loader.refresh();
}

/** @param {string | undefined} id */
function choose(id) {
  if (id !== scene.chosen?.id) scene.chosen = id ? { id, trail: [], events: [] } : undefined;
  if (id) scene.query = search.value = "";
  history.replaceState(null, "", id ? `#${id}` : location.pathname + location.search);
  map.revealChosen();
  refresh();
  map.drawNow();
}

function chooseFromAddress() {
  choose(/^#([0-9a-f]+)$/.exec(location.hash.toLowerCase())?.[1]);
}

search.addEventListener("input", () => {
  scene.query = search.value.trim().toLowerCase();
  render();
});
search.addEventListener("keydown", (event) => {
  const first = event.key === "Enter" && scene.query && foundTags(scene)[0];
  if (first) choose(first.id);
});
byId("rows").addEventListener("click", ({ target }) => {
  const row = target instanceof Element && target.closest("button");
  if (row) choose(row.value);
});
byId("close").addEventListener("click", () => choose(undefined));
addEventListener("keydown", (event) => event.key === "Escape" && choose(undefined));
addEventListener("hashchange", chooseFromAddress);
for (const layer of /** @type {const} */ (["raw", "trails", "circles"])) {
  const box = typed(layer, HTMLInputElement);
  scene.layers[layer] = box.checked;
  box.addEventListener("change", () => {
    scene.layers[layer] = box.checked;
    render();
  });
}

chooseFromAddress();
stayConnected({
  opened(site) {
    // After a restart the service knows other tags, and a trail must not bridge the gap.
    scene.live = new Tags();
    scene.site = site;
    byId("simulated").hidden = byId("truth-key").hidden = !site.simulated;
    map.siteChanged();
  },
  snapshot(positions) {
    scene.live.fill(positions);
    refresh();
  },
  position(position) {
    scene.live.put(position);
    if (!scene.replay) map.drawSoon();
  },
  event: (event) => loader.hear(event),
  status(status) {
    Object.assign(scene, { status, serviceMs: Date.parse(status.time), fault: undefined });
    health.show(status);
    if (scene.replay) render();
    else refresh();
  },
  lost(reason) {
    scene.fault = reason;
    render();
  },
});
