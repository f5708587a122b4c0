# For docker-compose.yml. Names are looked up, so that every decoder is found.
global:
  scrape_interval: 15s
rule_files: [rules.yml]
scrape_configs:
  - job_name: earshot
    authorization: {credentials_file: /keys/prometheus.key}
    dns_sd_configs:
      - names: [api, features, decode, index-1, index-2]
        type: A
        port: 8750
