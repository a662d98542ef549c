// The API's answers, as openapi.yaml defines them.

/**
 * @typedef {{x: number, y: number, z?: number}} Point
 * @typedef {{min: Point, max: Point}} Box
 * @typedef {{id: string, position: Point}} Transmitter
 * @typedef {{id: string, position: Point, axis_deg: number, facing: "both" | "left" | "right", elements: number,
 *     spacing_m: number, offsets_m: Point[]}} Receiver
 * @typedef {{id: string, name: string, polygon: Point[]}} Zone
 * @typedef {{revision: string, area: Box, tag_height_m: number, floor_plan?: Box, spacing_hz: number, wavelength_m: number,
 *     silent_s: number, margin_m: number, dwell_s: number, id_bits: number, simulated: boolean,
 *     fields?: {name: string, unit?: string}[], transmitters: Transmitter[], receivers: Receiver[], zones: Zone[]}} Site
 * @typedef {{time: string, ready: boolean, reason?: string, load?: number, positions: number,
 *     losses: {what: string, count: number}[], transmitters: {id: string, locked: boolean, snr_db?: number}[],
 *     channels: {channel: number, level_dbfs: number, state: "ok" | "clipping" | "dead"}[],
 *     outputs?: {name: string, ok: boolean}[], history?: {from: string, to: string}, site_revision: string,
 *     reload_faults?: string[]}} Status
 * @typedef {Point & {radius95_m: number, height95_m?: number, ambiguous: boolean, moving?: boolean}} Fix
 * @typedef {Record<string, number>} Values
 * @typedef {Fix & {tag: string, name?: string, time: string, calibrated: boolean, track: Fix, zones?: string[],
 *     values?: Values, truth?: Point}} Position
 * @typedef {{tag: string, name?: string, time: string, event: "appear" | "silent" | "enter" | "exit" | "move" | "rest",
 *     zone?: string, zone_name?: string}} TagEvent
 * @typedef {{elements: number, re: number[], im: number[]}} ChannelResponse
 * @typedef {{azimuth_deg: number, elevation_deg: number, share: number}} Lobe
 * @typedef {{tx: string, rx: string, range_m: number, angle_deg?: number, lobes?: Lobe[], snr_db: number,
 *     response?: ChannelResponse}} Link
 * @typedef {{position: Position, payload?: string, snr_db?: number, links: Link[]}} Detail
 * @typedef {{tag: string, name: string | null, time: string | null, position_time: string | null, x: number | null,
 *     y: number | null, z: number | null, radius95_m: number | null, calibrated: boolean | null, snr_db: number | null,
 *     packets_per_s: number | null, payload: string | null, values: Values | null, state: string}} InventoryItem
 * @typedef {{recorded: boolean, thinned: boolean, previous?: string, next?: string}} Moment
 * @typedef {{tag: string, name?: string, visits: number, dwell_s: number, longest_s: number, open: boolean}} TagDwell
 * @typedef {{zone: string, visits: number, dwell_s: number, tags: TagDwell[]}} ZoneDwell
 * @typedef {{recorded_s: number, zones: ZoneDwell[]}} Dwell
 * @typedef {{cell_m: number, sampled_share: number, cells: {x: number, y: number, seconds: number}[]}} HeatMap
 */

export {};
