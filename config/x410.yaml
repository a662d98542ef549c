# The testbed on a USRP X410, whose four channels serve two elements. Change the addresses, the positions and the gains,
# then run: scatterloc check --config THIS_FILE
# The radio's settings follow UHD's sources and manual. They have not been tried on a radio.
# x440.yaml explains the other sections, and docs/site-file.md lists every key.
version: 1

area:
  min: [-19, -0.5]
  max: [1, 6.5]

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
      elements: 2
      spacing_m: 0.159
      axis_deg: 0      # from the first element toward the last, anticlockwise from +x
      facing: both     # left or right of the axis, if tags are on one side only
    # Entry m of each list is the stream channel wired to element m.
    carrier_channels: [0, 1]
    backscatter_channels: [2, 3]
    # The oscillators take new phases at each open, which "run" finds again from the tags. Stay under 0 dBm at each input.
    radio:
      # The stream is 7.9 Gbit/s, which one 10 GbE lane of the X4_200 image carries. second_addr names another.
      args: "type=x4xx,product=x410,mgmt_addr=192.168.1.10,addr=192.168.10.2"
      master_clock_hz: 245760000
      subdev: "A:0 A:1 B:0 B:1"
      antenna: RX1
      # From 0 to 60 dB, for each stream channel. These are a first guess: raise them until "check" nearly shows clipping.
      gain_db: [20, 20, 40, 40]

# For the best positions among echoes, choose direct in place of the paper's jrac and irls. It needs a calibration.
# locator: {method: direct}
