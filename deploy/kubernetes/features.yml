apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: earshot-features
spec:
  replicas: 2
  serviceName: earshot-processes
  selector:
    matchLabels: {app: earshot, role: features}
  template:
    metadata:
      labels: {app: earshot, role: features}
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
            matchLabels: {app: earshot, role: features}
      containers:
        - name: earshot
          image: earshot
          args: [serve, "--role=features"]
          envFrom:
            - configMapRef: {name: earshot}
            - secretRef: {name: earshot-s3}
          ports:
            - {name: http, containerPort: 8750}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: "1", memory: 1Gi}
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
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: earshot-features
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: earshot, role: features}
