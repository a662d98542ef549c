# Use this as it is, or copy rule_files and the job into your own configuration. The rules rely on the job's name.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: scatterloc
    static_configs:
      - targets: ["127.0.0.1:9464"]
