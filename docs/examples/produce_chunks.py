#!/usr/bin/env python3
"""Writes a mono 16-bit WAV file to Earshot's audio-chunks topic with Confluent's client.

Needs: pip install 'confluent-kafka[avro]'
"""

import argparse
import json
import wave
from collections.abc import Iterator
from pathlib import Path

from confluent_kafka import KafkaError, Message, Producer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

TOPIC = "audio-chunks"
CHUNK_SECONDS = 5

# Only the fields that this producer sets; schemas/src/main/avro/AudioChunk.avsc has them all.
SCHEMA = {
    "type": "record",
    "namespace": "io.earshot.schemas",
    "name": "AudioChunk",
    "fields": [
        {"name": "recording", "type": "string"},
        {"name": "first_sample", "type": "long"},
        {"name": "audio", "type": "bytes"},
        {"name": "sample_rate", "type": "int"},
        {"name": "end", "type": "boolean"},
    ],
}


def chunks(path: Path, recording: str) -> Iterator[dict[str, object]]:
    with wave.open(str(path), "rb") as wav:
        if wav.getnchannels() != 1 or wav.getsampwidth() != 2:
            raise SystemExit(f"{path}: must be mono with 16-bit samples")
        rate = wav.getframerate()
        first_sample = 0
        while True:
            audio = wav.readframes(CHUNK_SECONDS * rate)
            yield {
                "recording": recording,
                "first_sample": first_sample,
                "audio": audio,
                "sample_rate": rate,
                "end": not audio,
            }
            if not audio:
                return
            first_sample += len(audio) // 2


def check_delivery(error: KafkaError | None, _message: Message) -> None:
    if error is not None:
        raise SystemExit(f"a chunk was not delivered: {error}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wav", type=Path)
    parser.add_argument("recording", help="the id to find it under")
    parser.add_argument("--kafka", default="127.0.0.1:8792")
    parser.add_argument("--schema-registry", default="http://127.0.0.1:8781")
    args = parser.parse_args()

    registry = SchemaRegistryClient({"url": args.schema_registry})
    serialize = AvroSerializer(registry, json.dumps(SCHEMA))
    context = SerializationContext(TOPIC, MessageField.VALUE)
    producer = Producer({"bootstrap.servers": args.kafka, "enable.idempotence": True})
    for chunk in chunks(args.wav, args.recording):
        producer.produce(
            TOPIC, serialize(chunk, context), key=args.recording, on_delivery=check_delivery
        )
        producer.flush()


if __name__ == "__main__":
    main()
