apiVersion: apps/v1
kind: Deployment
metadata:
  name: earshot-decode
spec:
  selector:
    matchLabels: {app: earshot, role: decode}
  template:
    metadata:
      labels: {app: earshot, role: decode}
    spec:
      # Otherwise a Service's address would arrive as an EARSHOT_ setting.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: earshot, role: decode}
      containers:
        - name: earshot
          image: earshot
          args: [serve, "--role=decode"]
          envFrom:
            - configMapRef: {name: earshot}
            - secretRef: {name: earshot-s3}
          ports:
            - {name: http, containerPort: 8750}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 10
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: secrets, mountPath: /keys, readOnly: true}
      volumes:
        - {name: secrets, secret: {secretName: earshot}}
        - {name: data, emptyDir: {}}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: earshot-decode
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: earshot, role: decode}
---
# Needs an adapter that serves Prometheus's metrics as external ones.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: earshot-decode
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: earshot-decode}
  minReplicas: 2
  # The 24 partitions of segments keep 24 threads busy.
  maxReplicas: 12
  metrics:
    - type: External
      external:
        metric:
          name: earshot_lag_seconds
          selector:
            matchLabels: {stage: decode, lane: live}
        target: {type: Value, value: "3"}
    - type: External
      external:
        metric:
          name: earshot_lag_seconds
          selector:
            matchLabels: {stage: decode, lane: bulk}
        target: {type: Value, value: "300"}
  behavior:
    scaleDown: {stabilizationWindowSeconds: 900}
