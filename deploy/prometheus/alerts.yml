# docs/operations.md says what to do for each alert. Test a change with `promtool test rules alerts.test.yml`.
groups:
  - name: scatterloc
    rules:
      - alert: ScatterlocDown
        expr: up{job="scatterloc"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The daemon does not answer."}

      - alert: ScatterlocRestarting
        expr: changes(scatterloc_process_start_time_seconds[30m]) >= 3
        labels: {severity: critical}
        annotations: {summary: "The daemon has restarted 3 times or more in 30 minutes."}

      - alert: ScatterlocNoSamples
        expr: scatterloc_ready == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "Much or all of the signal is not being decoded."}

      - alert: ScatterlocRadioDown
        expr: scatterloc_radio_streaming == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The radio does not stream."}

      - alert: ScatterlocRadioUnstable
        expr: >-
          increase(scatterloc_radio_restarts_total[15m]) > 5
          or increase(scatterloc_radio_opens_total[15m]) > 2
        labels: {severity: warning}
        annotations: {summary: "The stream keeps being restarted, or the radio reopened."}

      - alert: ScatterlocRadioFaults
        expr: increase(scatterloc_radio_faults_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The radio keeps reporting {{ $labels.kind }}."}

      - alert: ScatterlocSamplesLost
        expr: >-
          rate(scatterloc_samples_lost_total[5m])
          > ignoring (cause) group_left () 0.001 * rate(scatterloc_samples_received_total[5m])
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Over 0.1% of samples are lost to {{ $labels.cause }}."}

      - alert: ScatterlocOverloaded
        expr: >-
          scatterloc_realtime_load_ratio > 0.9
          or increase(scatterloc_fixes_shed_total[5m]) > 0
          or increase(scatterloc_packets_dropped_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The host can barely keep up, or sheds work."}

      - alert: ScatterlocSlowPositions
        expr: histogram_quantile(0.99, rate(scatterloc_position_latency_seconds_bucket[5m])) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Over 1% of positions take longer than 250 ms."}

      - alert: ScatterlocTransmitterLost
        expr: scatterloc_transmitter_locked == 0 and on (job, instance) scatterloc_ready == 1
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "Transmitter {{ $labels.tx }} is not heard."}

      - alert: ScatterlocUncalibrated
        expr: scatterloc_calibrated == 0 and on (job, instance) scatterloc_ready == 1
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Fixes are not calibrated, so angles and ranges may be wrong."}

      - alert: ScatterlocRadioMoved
        expr: scatterloc_calibration_moved == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The {{ $labels.kind }} {{ $labels.radio }} was moved or turned."}

      - alert: ScatterlocChannelDead
        expr: scatterloc_channel_dead == 1 and on (job, instance) scatterloc_ready == 1
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "Channel {{ $labels.channel }} carries no signal."}

      - alert: ScatterlocChannelClipping
        expr: rate(scatterloc_channel_clipped_blocks_total[5m]) > 1
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Channel {{ $labels.channel }} clips."}

      - alert: ScatterlocNothingDecodes
        expr: rate(scatterloc_decoder_bursts_total[5m]) > 1 and rate(scatterloc_packets_decoded_total[5m]) == 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Bursts arrive, but none decodes."}

      - alert: ScatterlocNoPositions
        expr: rate(scatterloc_packets_decoded_total[5m]) > 0 and rate(scatterloc_positions_total[5m]) == 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Packets are decoded, but none is located."}

      - alert: ScatterlocResultsLost
        expr: >-
          increase(scatterloc_output_errors_total[5m]) > 0
          or increase(scatterloc_output_dropped_total[5m]) > 0
        labels: {severity: critical}
        annotations: {summary: "Output {{ $labels.output }} is losing results."}

      - alert: ScatterlocOutputDown
        expr: scatterloc_output_ok == 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "Output {{ $labels.output }} does not work."}

      - alert: ScatterlocDiskLow
        expr: >-
          scatterloc_disk_free_bytes
          < sum without (file) (scatterloc_file_limit_bytes - scatterloc_file_stored_bytes)
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The disk will be full before the result files reach their caps."}

      - alert: ScatterlocReloadRefused
        expr: scatterloc_reload_ok == 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "The site file was refused, and the next start may fail on it."}

      - alert: ScatterlocRestartNeeded
        expr: scatterloc_reload_restart_needed > 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Settings of the site file wait for a restart."}
