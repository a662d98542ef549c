# The paper's lab with a made-up signal: FM0, a CRC-8 sent first, pilots of unequal size, three transmitters taking turns.
version: 1
area: {min: [-19, -0.5], max: [1, 6.5]}
waveform: {center_hz: 897500000, subcarriers: 41, spacing_hz: 960000}
tag:
  shift_hz: 45000000
  sideband: lower
  line_code: fm0
  bit_us: 60
  preamble: "010011100001101011110010"
  fields: [crc, payload, id]
  id_bits: 32
  payload_bits: 16
  bit_order: lsb
  byte_order: big
  crc: {width: 8, polynomial: 0x2f, start: 0xff, reflect_in: true, final_xor: 0xff}
  delay_ns: 200
tags:
  - {id: b0000001, delay_ns: 215}
  - {id: b0000002, delay_ns: 180}
transmitters:
  - id: tx1
    position: [0, 0]
    offset_hz: 0
    turn_s: 0.2
    pilots: [[2,0], [3,-3], [-1,-3], [2,0], [-3,3], [1,3], [-1,-3], 0, [1,-3], [-3,-1], [2,0], [3,-3], [1,-3], [-1,3],
      [-1,3], [0,2], [3,-3], [-1,-3], [3,3], 0, 0, 0, [0,2], [-3,1], [3,-1], [3,-3], [2,0], [3,-3], [1,3], [0,-2],
      [-3,1], [-2,0], [0,2], 0, [-3,1], [-3,-1], [1,3], [-1,-3], [3,1], [-2,0], [3,-3]]
  - id: tx2
    position: [0, 6]
    offset_hz: 0
    turn_s: 0.2
    pilots: [[3,-1], [2,0], [-3,-3], [3,-1], [-3,1], [-1,-3], [-1,-3], 0, [0,2], [0,2], [3,3], [2,0], [-1,-3], [3,1],
      [0,-2], [2,0], [0,2], [0,2], [0,2], 0, 0, 0, [1,3], [-3,1], [-2,0], [1,-3], [3,-3], [1,3], [-2,0], [3,3],
      [-3,-1], [2,0], [3,3], 0, [1,-3], [-3,3], [-1,3], [-2,0], [-3,-1], [0,-2], [-2,0]]
  - id: tx3
    position: [-18, 6]
    offset_hz: 0
    turn_s: 0.2
    pilots: [[0,-2], [-1,3], [-3,3], [0,-2], [2,0], [1,3], [0,-2], 0, [-3,1], [3,-3], [-2,0], [3,-1], [-2,0], [-3,-1],
      [-2,0], [3,-3], [-3,3], [3,-1], [-3,3], 0, 0, 0, [-2,0], [-3,-3], [-1,3], [-1,3], [-3,-1], [0,2], [-3,3], [2,0],
      [-1,-3], [0,-2], [2,0], 0, [-3,-1], [-3,-3], [-3,-3], [-3,-1], [0,2], [3,1], [-3,1]]
  - id: tx4
    position: [-18, 0]
    offset_hz: 480000
    pilots: [[-2,0], [2,0], [3,1], [3,-3], [-3,-1], [0,2], [-2,0], 0, [0,-2], [-3,3], [-2,0], [3,1], [3,-3], [-2,0],
      [3,3], [-1,-3], [0,2], [-1,-3], [2,0], 0, 0, 0, [3,1], [0,-2], [1,3], [3,1], [3,-3], [0,2], [1,-3], [0,-2],
      [3,3], [-1,-3], [-3,3], 0, [2,0], [-1,-3], [1,3], [-2,0], [3,-3], [3,-3], [-1,-3]]
receivers:
  - id: rx1
    position: [-9, 3]
    sample_rate_hz: 61440000
    array: {elements: 4, spacing_m: 0.1758, axis_deg: 0}
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]
    carrier_spectrum: swapped
    backscatter_spectrum: swapped
