# The paper's lab with a second array at right angles to the first. docs/scaling.md shows how to try it.
version: 1
area: {min: [-19, -0.5], max: [1, 6.5]}
waveform: {center_hz: 897500000, subcarriers: 41, spacing_hz: 960000}
tag: {shift_hz: 45000000, bit_us: 48, preamble: "1101101001000100010001111000", id_bits: 32, payload_bits: 24}
transmitters:
  - {id: tx1, position: [0, 0], offset_hz: -480000, pilot_root: 1}
  - {id: tx2, position: [0, 6], offset_hz: -240000, pilot_root: 2}
  - {id: tx3, position: [-18, 6], offset_hz: 0, pilot_root: 3}
  - {id: tx4, position: [-18, 0], offset_hz: 240000, pilot_root: 4}
receivers:
  - id: rx1
    position: [-9, 3]
    sample_rate_hz: 61440000
    array: {elements: 4, spacing_m: 0.159, axis_deg: 0}
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]
  - id: rx2
    position: [-4, 3]
    sample_rate_hz: 61440000
    array: {elements: 4, spacing_m: 0.159, axis_deg: 90}
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]

# For receivers on separate hosts:
# kafka: {bootstrap_servers: "127.0.0.1:9092"}

# For the best positions among echoes, choose direct in place of the paper's jrac and irls. It needs a calibration.
# locator: {method: direct}
