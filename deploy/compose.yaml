# Untried: no container engine has run this file.
#
# One broker and two fuse instances, with their maps on ports 9464 and 9465. From this folder:
#
#   mvn -f .. package -DskipTests
#   mkdir site && cp YOUR_SITE_FILE site/site.yaml     # with kafka: {bootstrap_servers: "kafka:19092"}
#   SCATTERLOC_TOKEN=$(openssl rand -hex 24) BROKER_HOST=this-host.example docker compose up -d
#
# Receivers then publish to BROKER_HOST:9092. That listener has neither TLS nor passwords, so it is bound to loopback
# unless BROKER_BIND names an address on a network that you trust. One broker keeps one copy of everything.
name: scatterloc

x-fuse: &fuse
  build: {context: ../distribution/target, dockerfile: ../../deploy/Containerfile}
  command: [fuse, --config, /etc/scatterloc/site.yaml, --data-dir, /var/lib/scatterloc, --listen, "0.0.0.0:9464"]
  environment:
    SCATTERLOC_TOKEN: ${SCATTERLOC_TOKEN:?set a token for the map and the API}
  depends_on: [kafka]
  restart: on-failure
  read_only: true
  tmpfs: ["/tmp:exec"]
  cap_drop: [all]

services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    ports: ["${BROKER_BIND:-127.0.0.1}:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: OUTSIDE://:9092,INSIDE://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: OUTSIDE://${BROKER_HOST:-localhost}:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: OUTSIDE:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_HOURS: 24
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
  fuse-1:
    <<: *fuse
    ports: ["9464:9464"]
    volumes: ["./site:/etc/scatterloc:ro", "fuse-1:/var/lib/scatterloc"]
  fuse-2:
    <<: *fuse
    ports: ["9465:9464"]
    volumes: ["./site:/etc/scatterloc:ro", "fuse-2:/var/lib/scatterloc"]

volumes: {kafka: {}, fuse-1: {}, fuse-2: {}}
