# For docker-compose.yml.
global:
  scrape_interval: 15s
rule_files: [rules.yml]
scrape_configs:
  - job_name: earshot
    authorization: {credentials_file: /keys/prometheus.key}
    static_configs:
      - targets: ["api:8750", "features:8750", "index-1:8750", "index-2:8750"]
    # Every decoder is found by looking its name up.
    dns_sd_configs:
      - {names: [decode], type: A, port: 8750}
  # A stopped container leaves DNS, and so is never down. This target is, once no decoder is left.
  - job_name: earshot-decoders
    authorization: {credentials_file: /keys/prometheus.key}
    static_configs:
      - targets: ["decode:8750"]
    metric_relabel_configs:
      - {source_labels: [__name__], regex: .+, action: drop}
