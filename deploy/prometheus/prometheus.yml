# List every Earshot process under targets. rules.yml expects this job's name.
global:
  scrape_interval: 15s
rule_files: [rules.yml]
scrape_configs:
  - job_name: earshot
    # For a server with keys, make one with `earshot key add prometheus`:
    # authorization: {credentials_file: earshot.key}
    static_configs:
      - targets: ["127.0.0.1:8750"]
