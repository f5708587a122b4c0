# List every Earshot process under targets. rules.yml expects this job's name.
global:
  scrape_interval: 15s
rule_files: [rules.yml]
scrape_configs:
  - job_name: earshot
    static_configs:
      - targets: ["127.0.0.1:8750"]
