apiVersion: v1
kind: Service
metadata:
  name: earshot
spec:
  selector: {app: earshot, role: api}
  ports:
    - {name: http, port: 8750}
---
# Every process, for Prometheus.
apiVersion: v1
kind: Service
metadata:
  name: earshot-processes
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: earshot}
  ports:
    - {name: http, port: 8750}
