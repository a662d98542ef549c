# The testbed at a sixteenth of its rate and with half its antennas, so that a busy host keeps up.
version: 1
area: {min: [-19, -0.5], max: [1, 6.5]}
waveform: {center_hz: 897500000, subcarriers: 12, spacing_hz: 240000}
tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 32, payload_bits: 24}
transmitters:
  - {id: tx1, position: [0, 0], offset_hz: -120000, pilot_root: 1}
  - {id: tx2, position: [0, 6], offset_hz: -60000, pilot_root: 5}
  - {id: tx3, position: [-18, 6], offset_hz: 0, pilot_root: 7}
  - {id: tx4, position: [-18, 0], offset_hz: 60000, pilot_root: 11}
receivers:
  - id: rx1
    position: [-9, 3]
    sample_rate_hz: 3840000
    array: {elements: 2, spacing_m: 0.159, axis_deg: 0}
    carrier_channels: [0, 1]
    backscatter_channels: [2, 3]
