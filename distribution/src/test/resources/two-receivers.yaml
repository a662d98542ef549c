# A narrow, slow signal, so that two receivers run in real time beside a broker and two fuse instances.
version: 1
area: {min: [-19, -0.5], max: [1, 6.5]}
waveform: {center_hz: 897.5e6, subcarriers: 12, spacing_hz: 120000}
tag: {shift_hz: 45e6, bit_us: 400, preamble: "1101101001000100010001111000", id_bits: 32, payload_bits: 24}
clocks: {transmitter_ppm: 1, tag_ppm: 2}
transmitters:
  - {id: tx1, position: [0, 0], offset_hz: 0, pilot_root: 1}
  - {id: tx2, position: [-18, 6], offset_hz: 60000, pilot_root: 5}
receivers:
  - id: rx1
    position: [-9, 3]
    sample_rate_hz: 1920000
    array: {elements: 2, spacing_m: 0.159, axis_deg: 0}
    carrier_channels: [0, 1]
    backscatter_channels: [2, 3]
  - id: rx2
    position: [-4, 3]
    sample_rate_hz: 1920000
    array: {elements: 2, spacing_m: 0.159, axis_deg: 90}
    carrier_channels: [0, 1]
    backscatter_channels: [2, 3]
zones: [{id: west, polygon: [[-19, -1], [-9, -1], [-9, 7], [-19, 7]]}]
