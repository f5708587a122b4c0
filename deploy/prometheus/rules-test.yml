# promtool test rules rules-test.yml
rule_files: [rules.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'earshot_lag_seconds{lane="live",stage="archive"}', values: 20x10}
      - {series: 'earshot_lag_seconds{lane="live",stage="features"}', values: 6x10}
      - {series: 'earshot_lag_seconds{lane="live",stage="decode"}', values: 0x4 6x5}
      - {series: 'earshot_feed_alarms{alarm="dead_air",instance="a"}', values: 0x4 2x5}
      - {series: 'earshot_feed_alarms{alarm="dead_air",instance="b"}', values: 0x4 2x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: EarshotLiveAudioLags}
      - {eval_time: 4m, alertname: EarshotFeedAlarm}
      - eval_time: 8m
        alertname: EarshotLiveAudioLags
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Live audio is 12s behind. Add cores, or set --overload-preset.
      - eval_time: 8m
        alertname: EarshotFeedAlarm
        exp_alerts:
          - exp_labels: {severity: warning, alarm: dead_air}
            exp_annotations:
              summary: "Feeds with the alarm dead_air: 2. The command earshot feed list says why."
  - interval: 1m
    input_series:
      - {series: 'up{job="earshot",instance="10.0.0.7:8750"}', values: 1x2 stale}
      - {series: 'up{job="earshot-decoders",instance="decode:8750"}', values: 1x2 0x5}
    alert_rule_test:
      - {eval_time: 2m, alertname: EarshotDown}
      - eval_time: 5m
        alertname: EarshotDown
        exp_alerts:
          - exp_labels: {severity: critical, job: earshot-decoders, instance: "decode:8750"}
            exp_annotations:
              summary: decode:8750 does not answer, so its feeds are not heard.
