apiVersion: 1
providers:
  - {name: Earshot, type: file, options: {path: /etc/grafana/dashboards}}
