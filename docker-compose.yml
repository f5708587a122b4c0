# A whole cluster on one machine; see docs/guides/cluster.md. Only the API and Grafana are published, on loopback.
name: earshot

x-kafka: &kafka
  image: apache/kafka:4.4.0
  restart: unless-stopped

x-kafka-settings: &kafka-settings
  KAFKA_PROCESS_ROLES: broker,controller
  KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
  KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
  KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka-1:9093,2@kafka-2:9093,3@kafka-3:9093
  KAFKA_LOG_DIRS: /var/lib/kafka/data
  KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"

x-s3-login: &s3-login
  AWS_ACCESS_KEY_ID: earshot
  AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?put a password for the archive in .env}

x-image: &image
  image: earshot
  pull_policy: never
  environment:
    <<: *s3-login
    EARSHOT_KAFKA: kafka-1:9092,kafka-2:9092,kafka-3:9092
    EARSHOT_SCHEMA_REGISTRY: http://registry:8081
    EARSHOT_REPLICATION: 3
    EARSHOT_STANDBYS: 1
    EARSHOT_ARCHIVE: s3://earshot/archive
    EARSHOT_S3_ENDPOINT: http://s3:8333
    EARSHOT_KEYS: /keys/keys.json
    EARSHOT_SECRETS_KEY: /keys/secrets.key
    EARSHOT_PUBLIC_URL: http://127.0.0.1:8750

x-earshot: &earshot
  <<: *image
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    keys: {condition: service_completed_successfully}
    registry: {condition: service_started}
    s3: {condition: service_started}

services:
  kafka-1:
    <<: *kafka
    environment:
      <<: *kafka-settings
      KAFKA_NODE_ID: 1
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka-1:9092
    volumes: ["kafka-1:/var/lib/kafka/data"]
  kafka-2:
    <<: *kafka
    environment:
      <<: *kafka-settings
      KAFKA_NODE_ID: 2
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka-2:9092
    volumes: ["kafka-2:/var/lib/kafka/data"]
  kafka-3:
    <<: *kafka
    environment:
      <<: *kafka-settings
      KAFKA_NODE_ID: 3
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka-3:9092
    volumes: ["kafka-3:/var/lib/kafka/data"]
  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    depends_on: [kafka-1, kafka-2, kafka-3]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka-1:9092,kafka-2:9092,kafka-3:9092
  # This version makes the bucket at the first write.
  s3:
    image: chrislusf/seaweedfs:4.18
    restart: unless-stopped
    command: [server, -s3, -dir=/data, -master.volumeSizeLimitMB=1024, -volume.max=0]
    environment: *s3-login
    volumes: ["s3:/data"]

  # Builds the image for all the roles. Makes the key for secrets, and the file of keys with one for Prometheus.
  keys:
    <<: *image
    build: {context: ., dockerfile: deploy/Dockerfile}
    entrypoint:
      - sh
      - -ec
      - |
        test -s /keys/secrets.key || (umask 077 && head -c 32 /dev/urandom | base64 >/keys/secrets.key)
        test -s /keys/prometheus.key || earshot key add prometheus >/keys/prometheus.key
    volumes: ["keys:/keys"]
  api:
    <<: *earshot
    command: [serve, "--role=ingest,query"]
    volumes: ["keys:/keys", "api:/data"]
    ports: ["127.0.0.1:8750:8750"]
  features:
    <<: *earshot
    command: [serve, "--role=features"]
    volumes: ["keys:/keys", "features:/data"]
  index-1:
    <<: *earshot
    command: [serve, "--role=index"]
    volumes: ["keys:/keys", "index-1:/data"]
  index-2:
    <<: *earshot
    command: [serve, "--role=index"]
    volumes: ["keys:/keys", "index-2:/data"]
  decode:
    <<: *earshot
    command: [serve, "--role=decode"]
    volumes: ["keys:/keys"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    depends_on:
      keys: {condition: service_completed_successfully}
    volumes:
      - ./deploy/prometheus/compose.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/prometheus/rules.yml:/etc/prometheus/rules.yml:ro
      - keys:/keys:ro
      - prometheus:/prometheus
  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/datasource.yml:/etc/grafana/provisioning/datasources/earshot.yml:ro
      - ./deploy/grafana/provider.yml:/etc/grafana/provisioning/dashboards/earshot.yml:ro
      - ./deploy/grafana/earshot.json:/etc/grafana/dashboards/earshot.json:ro
      - grafana:/var/lib/grafana

volumes:
  kafka-1:
  kafka-2:
  kafka-3:
  s3:
  keys:
  api:
  features:
  index-1:
  index-2:
  prometheus:
  grafana:
