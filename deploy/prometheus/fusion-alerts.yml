# For receivers on separate hosts: load it beside alerts.yml, and add each fuse instance to the job's targets.
# docs/scaling.md says what to do for each alert.
groups:
  - name: scatterloc-fusion
    rules:
      - alert: ScatterlocSpoolOverflowing
        expr: increase(scatterloc_kafka_dropped_total[5m]) > 0
        labels: {severity: critical}
        annotations: {summary: "Observations are dropped before they reach Kafka."}

      - alert: ScatterlocRecordsSetAside
        expr: increase(scatterloc_fusion_set_aside_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Records are set aside as {{ $labels.reason }}."}

      - alert: ScatterlocClockSkew
        expr: abs(scatterloc_fusion_skew_seconds) > 0.03
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The clock of {{ $labels.rx }} is drifting out of step."}
