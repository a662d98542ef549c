# Each case has a healthy instance, close to the threshold where there is one, and a faulty one. Only that may fire.
rule_files:
  - alerts.yml
  - fusion-alerts.yml

tests:
  - name: Down
    interval: 1m
    input_series:
      - {series: 'up{job="scatterloc", instance="healthy"}', values: 1x30}
      - {series: 'up{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - {alertname: ScatterlocDown, eval_time: 0m, exp_alerts: []}
      - alertname: ScatterlocDown
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical}
            exp_annotations: {summary: "The daemon does not answer."}

  - name: Restarting
    interval: 1m
    input_series:
      - {series: 'scatterloc_process_start_time_seconds{job="scatterloc", instance="healthy"}', values: 1x9 2x9 3x10}
      - {series: 'scatterloc_process_start_time_seconds{job="scatterloc", instance="faulty"}', values: 1x7 2x7 3x7 4x6}
    alert_rule_test:
      - alertname: ScatterlocRestarting
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical}
            exp_annotations: {summary: "The daemon has restarted 3 times or more in 30 minutes."}

  - name: NoSamples
    interval: 1m
    input_series:
      - {series: 'scatterloc_ready{job="scatterloc", instance="healthy"}', values: 1x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - {alertname: ScatterlocNoSamples, eval_time: 1m, exp_alerts: []}
      - alertname: ScatterlocNoSamples
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical}
            exp_annotations: {summary: "Much or all of the signal is not being decoded."}

  - name: RadioDown
    interval: 1m
    input_series:
      - {series: 'scatterloc_radio_streaming{job="scatterloc", instance="healthy"}', values: 1x30}
      - {series: 'scatterloc_radio_streaming{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - {alertname: ScatterlocRadioDown, eval_time: 0m, exp_alerts: []}
      - alertname: ScatterlocRadioDown
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical}
            exp_annotations: {summary: "The radio does not stream."}

  - name: RadioUnstable
    interval: 1m
    input_series:
      - {series: 'scatterloc_radio_restarts_total{job="scatterloc", instance="healthy"}', values: 0x24 2x5}
      - {series: 'scatterloc_radio_opens_total{job="scatterloc", instance="healthy"}', values: 1x24 2x5}
      - {series: 'scatterloc_radio_restarts_total{job="scatterloc", instance="faulty"}', values: 0+1x30}
      - {series: 'scatterloc_radio_opens_total{job="scatterloc", instance="faulty"}', values: 1x30}
    alert_rule_test:
      - alertname: ScatterlocRadioUnstable
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The stream keeps being restarted, or the radio reopened."}

  - name: RadioUnstable, by reopens
    interval: 1m
    input_series:
      - {series: 'scatterloc_radio_opens_total{job="scatterloc", instance="healthy"}', values: 1x24 2x5}
      - {series: 'scatterloc_radio_opens_total{job="scatterloc", instance="faulty"}', values: 1+1x30}
    alert_rule_test:
      - alertname: ScatterlocRadioUnstable
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The stream keeps being restarted, or the radio reopened."}

  - name: RadioFaults
    interval: 1m
    input_series:
      - {series: 'scatterloc_radio_faults_total{job="scatterloc", instance="healthy", kind="overflow"}', values: 0x26 1x3}
      - {series: 'scatterloc_radio_faults_total{job="scatterloc", instance="faulty", kind="overflow"}', values: 0+1x30}
    alert_rule_test:
      - {alertname: ScatterlocRadioFaults, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocRadioFaults
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, kind: "overflow"}
            exp_annotations: {summary: "The radio keeps reporting overflow."}

  - name: SamplesLost
    interval: 1m
    input_series:
      - {series: 'scatterloc_samples_lost_total{job="scatterloc", instance="healthy", cause="ring_full"}', values: 0+900x30}
      - {series: 'scatterloc_samples_received_total{job="scatterloc", instance="healthy"}', values: 0+1000000x30}
      - {series: 'scatterloc_samples_lost_total{job="scatterloc", instance="faulty", cause="ring_full"}', values: 0+1100x30}
      - {series: 'scatterloc_samples_received_total{job="scatterloc", instance="faulty"}', values: 0+1000000x30}
    alert_rule_test:
      - {alertname: ScatterlocSamplesLost, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocSamplesLost
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, cause: "ring_full"}
            exp_annotations: {summary: "Over 0.1% of samples are lost to ring_full."}

  - name: Overloaded
    interval: 1m
    input_series:
      - {series: 'scatterloc_realtime_load_ratio{job="scatterloc", instance="healthy"}', values: 0.85x30}
      - {series: 'scatterloc_fixes_shed_total{job="scatterloc", instance="healthy"}', values: 0x30}
      - {series: 'scatterloc_packets_dropped_total{job="scatterloc", instance="healthy"}', values: 0x30}
      - {series: 'scatterloc_realtime_load_ratio{job="scatterloc", instance="faulty"}', values: 0.95x30}
      - {series: 'scatterloc_fixes_shed_total{job="scatterloc", instance="faulty"}', values: 0x30}
      - {series: 'scatterloc_packets_dropped_total{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - {alertname: ScatterlocOverloaded, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocOverloaded
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The host can barely keep up, or sheds work."}

  - name: Overloaded, by shed fixes
    interval: 1m
    input_series:
      - {series: 'scatterloc_fixes_shed_total{job="scatterloc", instance="healthy"}', values: 0 9x29}
      - {series: 'scatterloc_fixes_shed_total{job="scatterloc", instance="faulty"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: ScatterlocOverloaded, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocOverloaded
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The host can barely keep up, or sheds work."}

  - name: Overloaded, by dropped packets
    interval: 1m
    input_series:
      - {series: 'scatterloc_packets_dropped_total{job="scatterloc", instance="healthy"}', values: 0 9x29}
      - {series: 'scatterloc_packets_dropped_total{job="scatterloc", instance="faulty"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: ScatterlocOverloaded, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocOverloaded
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The host can barely keep up, or sheds work."}

  - name: SlowPositions
    interval: 1m
    input_series:
      - {series: 'scatterloc_position_latency_seconds_bucket{job="scatterloc", instance="healthy", le="0.25"}', values: 0+995x30}
      - {series: 'scatterloc_position_latency_seconds_bucket{job="scatterloc", instance="healthy", le="1.0"}', values: 0+1000x30}
      - {series: 'scatterloc_position_latency_seconds_bucket{job="scatterloc", instance="healthy", le="+Inf"}', values: 0+1000x30}
      - {series: 'scatterloc_position_latency_seconds_bucket{job="scatterloc", instance="faulty", le="0.25"}', values: 0+980x30}
      - {series: 'scatterloc_position_latency_seconds_bucket{job="scatterloc", instance="faulty", le="1.0"}', values: 0+1000x30}
      - {series: 'scatterloc_position_latency_seconds_bucket{job="scatterloc", instance="faulty", le="+Inf"}', values: 0+1000x30}
    alert_rule_test:
      - {alertname: ScatterlocSlowPositions, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocSlowPositions
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "Over 1% of positions take longer than 250 ms."}

  - name: TransmitterLost
    interval: 1m
    input_series:
      - {series: 'scatterloc_transmitter_locked{job="scatterloc", instance="healthy", tx="tx2"}', values: 1x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="healthy"}', values: 1x30}
      - {series: 'scatterloc_transmitter_locked{job="scatterloc", instance="faulty", tx="tx2"}', values: 0x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="faulty"}', values: 1x30}
    alert_rule_test:
      - {alertname: ScatterlocTransmitterLost, eval_time: 1m, exp_alerts: []}
      - alertname: ScatterlocTransmitterLost
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, tx: "tx2"}
            exp_annotations: {summary: "Transmitter tx2 is not heard."}

  - name: TransmitterLost, only while samples flow
    interval: 1m
    input_series:
      - {series: 'scatterloc_transmitter_locked{job="scatterloc", instance="healthy", tx="tx2"}', values: 0x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="healthy"}', values: 0x30}
      - {series: 'scatterloc_transmitter_locked{job="scatterloc", instance="faulty", tx="tx2"}', values: 0x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="faulty"}', values: 1x30}
    alert_rule_test:
      - {alertname: ScatterlocTransmitterLost, eval_time: 1m, exp_alerts: []}
      - alertname: ScatterlocTransmitterLost
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, tx: "tx2"}
            exp_annotations: {summary: "Transmitter tx2 is not heard."}

  - name: ChannelDead
    interval: 1m
    input_series:
      - {series: 'scatterloc_channel_dead{job="scatterloc", instance="healthy", channel="3"}', values: 0x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="healthy"}', values: 1x30}
      - {series: 'scatterloc_channel_dead{job="scatterloc", instance="faulty", channel="3"}', values: 1x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="faulty"}', values: 1x30}
    alert_rule_test:
      - {alertname: ScatterlocChannelDead, eval_time: 1m, exp_alerts: []}
      - alertname: ScatterlocChannelDead
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, channel: "3"}
            exp_annotations: {summary: "Channel 3 carries no signal."}

  - name: ChannelDead, only while samples flow
    interval: 1m
    input_series:
      - {series: 'scatterloc_channel_dead{job="scatterloc", instance="healthy", channel="3"}', values: 1x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="healthy"}', values: 0x30}
      - {series: 'scatterloc_channel_dead{job="scatterloc", instance="faulty", channel="3"}', values: 1x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="faulty"}', values: 1x30}
    alert_rule_test:
      - {alertname: ScatterlocChannelDead, eval_time: 1m, exp_alerts: []}
      - alertname: ScatterlocChannelDead
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, channel: "3"}
            exp_annotations: {summary: "Channel 3 carries no signal."}

  - name: ChannelClipping
    interval: 1m
    input_series:
      - {series: 'scatterloc_channel_clipped_blocks_total{job="scatterloc", instance="healthy", channel="3"}', values: 0+50x30}
      - {series: 'scatterloc_channel_clipped_blocks_total{job="scatterloc", instance="faulty", channel="3"}', values: 0+70x30}
    alert_rule_test:
      - {alertname: ScatterlocChannelClipping, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocChannelClipping
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, channel: "3"}
            exp_annotations: {summary: "Channel 3 clips."}

  - name: NoPositions
    interval: 1m
    input_series:
      - {series: 'scatterloc_packets_decoded_total{job="scatterloc", instance="healthy"}', values: 0+1000x30}
      - {series: 'scatterloc_positions_total{job="scatterloc", instance="healthy"}', values: 0+1x30}
      - {series: 'scatterloc_packets_decoded_total{job="scatterloc", instance="faulty"}', values: 0+1000x30}
      - {series: 'scatterloc_positions_total{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - {alertname: ScatterlocNoPositions, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocNoPositions
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "Packets are decoded, but none is located."}

  - name: NoPositions, only while tags send
    interval: 1m
    input_series:
      - {series: 'scatterloc_packets_decoded_total{job="scatterloc", instance="healthy"}', values: 0x30}
      - {series: 'scatterloc_positions_total{job="scatterloc", instance="healthy"}', values: 0x30}
      - {series: 'scatterloc_packets_decoded_total{job="scatterloc", instance="faulty"}', values: 0+1000x30}
      - {series: 'scatterloc_positions_total{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - {alertname: ScatterlocNoPositions, eval_time: 9m, exp_alerts: []}
      - alertname: ScatterlocNoPositions
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "Packets are decoded, but none is located."}

  - name: ResultsLost
    interval: 1m
    input_series:
      - {series: 'scatterloc_output_errors_total{job="scatterloc", instance="healthy", output="files"}', values: 0 7x29}
      - {series: 'scatterloc_output_dropped_total{job="scatterloc", instance="healthy", output="files"}', values: 0x30}
      - {series: 'scatterloc_output_errors_total{job="scatterloc", instance="faulty", output="files"}', values: 0+1000x30}
      - {series: 'scatterloc_output_dropped_total{job="scatterloc", instance="faulty", output="files"}', values: 0x30}
    alert_rule_test:
      - alertname: ScatterlocResultsLost
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical, output: "files"}
            exp_annotations: {summary: "Output files is losing results."}

  - name: ResultsLost, by a slow output
    interval: 1m
    input_series:
      - {series: 'scatterloc_output_dropped_total{job="scatterloc", instance="healthy", output="files"}', values: 0x30}
      - {series: 'scatterloc_output_dropped_total{job="scatterloc", instance="faulty", output="files"}', values: 0+1000x30}
    alert_rule_test:
      - alertname: ScatterlocResultsLost
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical, output: "files"}
            exp_annotations: {summary: "Output files is losing results."}

  - name: DiskLow
    interval: 1m
    input_series:
      - {series: 'scatterloc_disk_free_bytes{job="scatterloc", instance="healthy"}', values: 3100x30}
      - {series: 'scatterloc_file_limit_bytes{job="scatterloc", instance="healthy", file="packets"}', values: 2000x30}
      - {series: 'scatterloc_file_stored_bytes{job="scatterloc", instance="healthy", file="packets"}', values: 500x30}
      - {series: 'scatterloc_file_limit_bytes{job="scatterloc", instance="healthy", file="positions"}', values: 2000x30}
      - {series: 'scatterloc_file_stored_bytes{job="scatterloc", instance="healthy", file="positions"}', values: 500x30}
      - {series: 'scatterloc_disk_free_bytes{job="scatterloc", instance="faulty"}', values: 2900x30}
      - {series: 'scatterloc_file_limit_bytes{job="scatterloc", instance="faulty", file="packets"}', values: 2000x30}
      - {series: 'scatterloc_file_stored_bytes{job="scatterloc", instance="faulty", file="packets"}', values: 500x30}
      - {series: 'scatterloc_file_limit_bytes{job="scatterloc", instance="faulty", file="positions"}', values: 2000x30}
      - {series: 'scatterloc_file_stored_bytes{job="scatterloc", instance="faulty", file="positions"}', values: 500x30}
    alert_rule_test:
      - {alertname: ScatterlocDiskLow, eval_time: 4m, exp_alerts: []}
      - alertname: ScatterlocDiskLow
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The disk will be full before the result files reach their caps."}

  - name: NothingDecodes
    interval: 1m
    input_series:
      - {series: 'scatterloc_decoder_bursts_total{job="scatterloc", instance="healthy"}', values: 0+600x30}
      - {series: 'scatterloc_packets_decoded_total{job="scatterloc", instance="healthy"}', values: 0+600x30}
      - {series: 'scatterloc_decoder_bursts_total{job="scatterloc", instance="faulty"}', values: 0+600x30}
      - {series: 'scatterloc_packets_decoded_total{job="scatterloc", instance="faulty"}', values: 0x30}
    alert_rule_test:
      - alertname: ScatterlocNothingDecodes
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "Bursts arrive, but none decodes."}

  - name: Uncalibrated
    interval: 1m
    input_series:
      - {series: 'scatterloc_calibrated{job="scatterloc", instance="healthy"}', values: 1x25 0x5}
      - {series: 'scatterloc_ready{job="scatterloc", instance="healthy"}', values: 1x30}
      - {series: 'scatterloc_calibrated{job="scatterloc", instance="silent"}', values: 0x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="silent"}', values: 0x30}
      - {series: 'scatterloc_calibrated{job="scatterloc", instance="faulty"}', values: 0x30}
      - {series: 'scatterloc_ready{job="scatterloc", instance="faulty"}', values: 1x30}
    alert_rule_test:
      - alertname: ScatterlocUncalibrated
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "Fixes are not calibrated, so angles and ranges may be wrong."}

  - name: RadioMoved
    interval: 1m
    input_series:
      - {series: 'scatterloc_calibration_moved{job="scatterloc", instance="healthy", kind="array", radio="rx1"}', values: 0x27 1x3}
      - {series: 'scatterloc_calibration_moved{job="scatterloc", instance="faulty", kind="array", radio="rx1"}', values: 0x30}
      - {series: 'scatterloc_calibration_moved{job="scatterloc", instance="faulty", kind="transmitter", radio="tx2"}', values: 0x10 1x20}
    alert_rule_test:
      - alertname: ScatterlocRadioMoved
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, kind: transmitter, radio: tx2}
            exp_annotations: {summary: "The transmitter tx2 was moved or turned."}

  - name: OutputDown
    interval: 1m
    input_series:
      - {series: 'scatterloc_output_ok{job="scatterloc", instance="healthy", output="mqtt"}', values: 1x28 0 1}
      - {series: 'scatterloc_output_ok{job="scatterloc", instance="faulty", output="mqtt"}', values: 0x30}
    alert_rule_test:
      - alertname: ScatterlocOutputDown
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, output: mqtt}
            exp_annotations: {summary: "Output mqtt does not work."}

  - name: SpoolOverflowing
    interval: 1m
    input_series:
      - {series: 'scatterloc_kafka_dropped_total{job="scatterloc", instance="healthy"}', values: 5x30}
      - {series: 'scatterloc_kafka_dropped_total{job="scatterloc", instance="faulty"}', values: 0x28 9 9}
    alert_rule_test:
      - alertname: ScatterlocSpoolOverflowing
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: critical}
            exp_annotations: {summary: "Observations are dropped before they reach Kafka."}

  - name: RecordsSetAside
    interval: 1m
    input_series:
      - {series: 'scatterloc_fusion_set_aside_total{job="scatterloc", instance="healthy", reason="late"}', values: 0x28 9 9}
      - {series: 'scatterloc_fusion_set_aside_total{job="scatterloc", instance="faulty", reason="late"}', values: 0+5x30}
    alert_rule_test:
      - alertname: ScatterlocRecordsSetAside
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, reason: late}
            exp_annotations: {summary: "Records are set aside as late."}

  - name: ClockSkew
    interval: 1m
    input_series:
      - {series: 'scatterloc_fusion_skew_seconds{job="scatterloc", instance="healthy", rx="rx2"}', values: 0.02x30}
      - {series: 'scatterloc_fusion_skew_seconds{job="scatterloc", instance="faulty", rx="rx2"}', values: -0.04x30}
    alert_rule_test:
      - alertname: ScatterlocClockSkew
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning, rx: rx2}
            exp_annotations: {summary: "The clock of rx2 is drifting out of step."}

  - name: ReloadRefused
    interval: 1m
    input_series:
      - {series: 'scatterloc_reload_ok{job="scatterloc", instance="healthy"}', values: 1x28 0 1}
      - {series: 'scatterloc_reload_ok{job="scatterloc", instance="faulty"}', values: 1x20 0x10}
    alert_rule_test:
      - alertname: ScatterlocReloadRefused
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "The site file was refused, and the next start may fail on it."}

  - name: RestartNeeded
    interval: 1m
    input_series:
      - {series: 'scatterloc_reload_restart_needed{job="scatterloc", instance="healthy"}', values: 0x20 2x10}
      - {series: 'scatterloc_reload_restart_needed{job="scatterloc", instance="faulty"}', values: 0x5 2x25}
    alert_rule_test:
      - alertname: ScatterlocRestartNeeded
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: scatterloc, instance: faulty, severity: warning}
            exp_annotations: {summary: "Settings of the site file wait for a restart."}
