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
