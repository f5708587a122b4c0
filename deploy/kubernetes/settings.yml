# Change the addresses to those of your Kafka, Schema Registry and bucket. docs/guides/cluster.md has the Secrets.
apiVersion: v1
kind: ConfigMap
metadata:
  name: earshot
data:
  EARSHOT_KAFKA: kafka:9092
  EARSHOT_SCHEMA_REGISTRY: http://schema-registry:8081
  EARSHOT_ARCHIVE: s3://earshot/archive
  EARSHOT_PUBLIC_URL: https://earshot.example
  EARSHOT_REPLICATION: "3"
  EARSHOT_STANDBYS: "1"
  EARSHOT_THREADS: "2"
  EARSHOT_KEYS: /keys/keys.json
  EARSHOT_SECRETS_KEY: /keys/secrets.key
  EARSHOT_KAFKA_CONFIG: /keys/kafka.properties
