# The lab of the paper: four transmitters round a room, and one receiver in its middle.
# Copy this file and change it to describe your own site; docs/site-file.md lists every key.
# The comb, the shift and the packet's length are the paper's. Offsets, pilots and the packet's fields are this
# project's choices, and may not match the authors' hardware.
version: 1

# Where tags can be: opposite corners as [x, y], in metres.
area:
  min: [-19, -0.5]
  max: [1, 6.5]

# The comb of tones that every transmitter repeats.
waveform:
  center_hz: 897500000
  subcarriers: 41
  spacing_hz: 960000

# A packet is preamble, id, payload and a 16-bit CRC: here 100 bits in 4.8 ms.
tag:
  shift_hz: 45000000
  bit_us: 48
  preamble: "1101101001000100010001111000"
  id_bits: 32
  payload_bits: 24

# offset_hz interleaves the combs. Keep the offsets on a coarse grid that divides the sample rate: here 240 kHz.
transmitters:
  - {id: tx1, position: [0, 0], offset_hz: -480000, pilot_root: 1}
  - {id: tx2, position: [0, 6], offset_hz: -240000, pilot_root: 2}
  - {id: tx3, position: [-18, 6], offset_hz: 0, pilot_root: 3}
  - {id: tx4, position: [-18, 0], offset_hz: 240000, pilot_root: 4}

receivers:
  - id: rx1
    position: [-9, 3]  # the middle of the array
    sample_rate_hz: 61440000
    array:
      elements: 4
      spacing_m: 0.159
      axis_deg: 0      # from the first element toward the last, anticlockwise from +x
      facing: both     # left or right of the axis, if tags are on one side only
    # Entry m of each list is the radio channel wired to element m.
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]

# The default methods are the paper's, jrac and irls. Choose direct when positions matter more than repeating the paper:
# it gains most among strong echoes. It needs a calibration, which "run" learns from the tags.
# locator: {method: direct}
