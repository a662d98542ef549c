version: 1
area: {min: [0, 0], max: [12, 8]}
waveform: {center_hz: 897500000, subcarriers: 12, spacing_hz: 960000}
tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 32, payload_bits: 24}
transmitters:
  - {id: tx1, position: [0, 0], offset_hz: -240000, pilot_root: 1}
  - {id: tx2, position: [12, 0], offset_hz: 0, pilot_root: 5}
  - {id: tx3, position: [12, 8], offset_hz: 240000, pilot_root: 7}
receivers:
  - id: rx1
    position: [6, 0]
    sample_rate_hz: 15360000
    array: {elements: 2, spacing_m: 0.159, axis_deg: 0}
    carrier_channels: [0, 1]
    backscatter_channels: [2, 3]
  - id: rx2
    position: [0, 4]
    sample_rate_hz: 15360000
    array: {elements: 2, spacing_m: 0.159, axis_deg: 90}
    carrier_channels: [0, 1]
    backscatter_channels: [2, 3]
zones: [{id: dock, name: Loading dock, polygon: [[0, 0], [12, 0], [12, 8], [0, 8]]}]
events: {dwell_s: 0, silent_s: 3600}
fusion: {max_wait_ms: 60000}
kafka: {bootstrap_servers: "127.0.0.1:39092", prefix: released, partitions: 1}
