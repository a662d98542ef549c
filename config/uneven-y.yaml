# A 20 by 7 m room with its four antennas mounted as an uneven Y, and tags at any height from shelf to shelf.
# Unlike a line, the Y has no mirror image, and it is wide enough to see a tag's height. It works best with the direct
# locator. "scatterloc plan" tells what to expect of it in your own room; docs/planning.md has advice on mounting.
version: 1

# Heights are from the floor. Each tag's height is solved within heights_m.
area:
  min: [-19, -0.5]
  max: [1, 6.5]
  heights_m: [0.2, 1.8]

# The signal is that of testbed.yaml, which explains these two sections.
waveform:
  center_hz: 897500000
  subcarriers: 41
  spacing_hz: 960000

tag:
  shift_hz: 45000000
  bit_us: 48
  preamble: "1101101001000100010001111000"
  id_bits: 32
  payload_bits: 24

# With heights, every position is [x, y, z].
transmitters:
  - {id: tx1, position: [0, 0, 2], offset_hz: -480000, pilot_root: 1}
  - {id: tx2, position: [0, 6, 2], offset_hz: -240000, pilot_root: 2}
  - {id: tx3, position: [-18, 6, 2], offset_hz: 0, pilot_root: 3}
  - {id: tx4, position: [-18, 0, 2], offset_hz: 240000, pilot_root: 4}

receivers:
  - id: rx1
    # Mount a level array no lower than the highest tag, since it cannot tell above from below.
    position: [-9, 3, 1.8]
    sample_rate_hz: 61440000
    array:
      # Each element's [x, y] from the position, with x along the axis: a hub, and arms of 0.60, 0.48 and 0.36 m that are
      # 120 degrees apart. Arms of equal length would share their grating lobes. Measure them to a few millimetres.
      offsets_m: [[-0.045, -0.026], [0.559, -0.026], [-0.287, 0.393], [-0.227, -0.341]]
      axis_deg: 0
    # Entry m of each list is the radio channel wired to element m.
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]

locator: {method: direct}
