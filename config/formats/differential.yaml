# The paper's lab with a made-up signal: differential code, no CRC, BPSK pilots, all four taking turns on one comb.
version: 1
area: {min: [-19, -0.5], max: [1, 6.5]}
waveform: {center_hz: 897500000, subcarriers: 41, spacing_hz: 960000}
tag:
  shift_hz: 45000000
  sideband: lower
  line_code: differential
  bit_us: 60
  preamble: "10110001111100110101001000010111"
  fields: [payload, id]
  id_bits: 30
  payload_bits: 18
  bit_order: lsb
  crc: none
  delay_ns: 5
tags:
  - {id: 0c000001, delay_ns: 25}
  - {id: 0c000002, delay_ns: 0}
transmitters:
  - id: tx1
    position: [0, 0]
    offset_hz: 0
    turn_s: 1
    pilots: [0, -1, -1, 1, 1, -1, 1, 1, -1, 1, -1, 1, 1, -1, 1, -1, -1, 1, -1, 1, 0, 1, -1, -1, 1, 1, -1, 1, 1, 1, 1,
      -1, 1, 1, 1, -1, -1, -1, 1, 1, 1]
  - id: tx2
    position: [0, 6]
    offset_hz: 0
    turn_s: 1
    pilots: [0, -1, 1, 1, -1, 1, -1, -1, -1, -1, -1, 1, 1, 1, 1, -1, 1, -1, -1, 1, 0, 1, -1, -1, -1, -1, 1, 1, -1, 1,
      -1, -1, 1, -1, -1, -1, 1, -1, 1, -1, 1]
  - id: tx3
    position: [-18, 6]
    offset_hz: 0
    turn_s: 1
    pilots: [0, -1, 1, -1, 1, 1, -1, 1, 1, -1, -1, -1, -1, 1, -1, -1, -1, -1, 1, 1, 0, 1, 1, 1, -1, -1, -1, -1, -1,
      -1, 1, -1, 1, 1, -1, 1, 1, -1, -1, -1, -1]
  - id: tx4
    position: [-18, 0]
    offset_hz: 0
    turn_s: 1
    pilots: [0, 1, 1, -1, 1, 1, -1, 1, 1, -1, -1, 1, -1, 1, 1, -1, 1, 1, 1, -1, 0, -1, -1, 1, 1, 1, -1, -1, 1, 1, -1,
      -1, -1, -1, -1, -1, -1, 1, -1, 1, 1]
receivers:
  - id: rx1
    position: [-9, 3]
    sample_rate_hz: 61440000
    array: {elements: 4, spacing_m: 0.1758, axis_deg: 0}
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]
    carrier_spectrum: swapped
    backscatter_spectrum: inverted
