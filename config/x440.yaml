# The testbed on a USRP X440. Change the addresses and the positions, then run: scatterloc check --config THIS_FILE
# The radio's settings follow UHD's sources and manual. They have not been tried on a radio.
# docs/site-file.md lists every key.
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
    # Entry m of each list is the stream channel wired to element m.
    carrier_channels: [0, 1, 2, 3]
    backscatter_channels: [4, 5, 6, 7]
    # Eight channels at this rate need the X4_200 FPGA image, and the same UHD release, 4.6 or later, on host and radio.
    # The X440 has no gain and no filters: put a band-pass filter before each input, and stay under +10 dBm.
    radio:
      # The stream is 15.7 Gbit/s, so name at least two 10 GbE lanes; third_addr and fourth_addr name the others.
      # mgmt_addr is the RJ45 port, which stays up while a change of clocks drops the lanes.
      args: "type=x4xx,mgmt_addr=192.168.1.10,addr=192.168.10.2,second_addr=192.168.11.2"
      # With UHD 4.11 this keeps both bands clear of a Nyquist edge. With 4.6 to 4.10 an edge lies at 983.04 MHz, just
      # above the backscatter band; 184320000 avoids it, but decimates by 3, which filters poorly.
      master_clock_hz: 245760000
      clock_source: internal  # or external, gpsdo
      time_source: internal
      subdev: "A:0 A:1 A:2 A:3 B:0 B:1 B:2 B:3"
      antenna: RX1            # or TX/RX0
      # Entry n is the radio's channel, counted along subdev, that feeds stream channel n.
      channels: [0, 1, 2, 3, 4, 5, 6, 7]
      # streamers: 8          # threads that receive; the default suits the host's cores

# What the daemon keeps. max_mb caps a file and its rotated parts together; "check" says how many days that is.
outputs:
  packets: {enabled: true, every: 1, compress: true, max_mb: 2000}
  measurements: {enabled: true, every: 10, compress: true, max_mb: 2000}  # one packet in ten
  positions: {enabled: true, every: 1, compress: true, max_mb: 10000}
  tracks: {enabled: true, every: 1, compress: true, max_mb: 10000}

# The default methods are the paper's, jrac and irls. Choose direct when positions matter more than repeating the paper:
# it gains most among strong echoes. It needs a calibration, which "run" learns from the tags.
# locator: {method: direct}
