groups:
  - name: earshot
    rules:
      - alert: EarshotDown
        expr: up{job=~"earshot(-.+)?"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer, so its feeds are not heard."
      - alert: EarshotFeedAlarm
        expr: max by (alarm) (earshot_feed_alarms) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Feeds with the alarm {{ $labels.alarm }}: {{ $value }}. The command earshot feed list says why."
      - alert: EarshotLiveAudioLags
        expr: sum(max by (stage) (earshot_lag_seconds{lane="live",stage!="archive"})) > 10
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Live audio is {{ $value | humanizeDuration }} behind. Add cores, or set --overload-preset."
      - alert: EarshotUploadsLag
        expr: max by (stage) (earshot_lag_seconds{lane="bulk"}) > 3600
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Uploads wait over an hour for the {{ $labels.stage }} stage."
      - alert: EarshotArchiveFails
        expr: earshot_archive_failing > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The archive is not being written, and audio piles up in Kafka. /v1/status says why."
      - alert: EarshotWebhookFails
        expr: max(earshot_webhooks_failing) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A webhook fails. The command earshot watch list says why."
      - alert: EarshotDeadLetters
        expr: sum by (stage) (increase(earshot_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.stage }} stage has set records aside on the topic dead-letters."
      - alert: EarshotSearchIsSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(earshot_search_seconds_bucket[10m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "One search in twenty takes over a second."
      - alert: EarshotDiskIsNearlyFull
        expr: earshot_disk_free_bytes / earshot_disk_size_bytes < 0.1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The data folder of {{ $labels.instance }} has under a tenth of its disk left."
