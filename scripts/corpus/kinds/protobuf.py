#!/usr/bin/python3 -I
# SPDX-License-Identifier: GPL-2.0-only
# Protocol Buffers: records of text and of numbers, encoded for the purpose.
# Packages: iso-codes python3-protobuf python3-vega-datasets
# Pages: 224
import csv
import json
from pathlib import Path
from typing import Iterable

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

Field = descriptor_pb2.FieldDescriptorProto
Record = dict[str, str]


def is_number(text: str) -> bool:
    return text.removeprefix("-").replace(".", "", 1).isdecimal()


def message_class(columns: dict[str, type]) -> type:
    schema = descriptor_pb2.FileDescriptorProto(name="record.proto")
    message = schema.message_type.add(name="Record")
    for number, (name, kind) in enumerate(columns.items(), 1):
        message.field.add(name=name, number=number, label=Field.LABEL_OPTIONAL,
                          type=Field.TYPE_FLOAT if kind is float else Field.TYPE_STRING)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(schema)
    return message_factory.MessageFactory(pool).GetPrototype(pool.FindMessageTypeByName("Record"))


def encode(records: list[Record]) -> Iterable[bytes]:
    names = sorted({name for record in records for name in record})
    columns: dict[str, type] = {
        name: float if all(is_number(record.get(name, "")) for record in records) else str
        for name in names}
    message = message_class(columns)
    for record in records:
        fields = {name: columns[name](value) for name, value in record.items()}
        yield message(**fields).SerializeToString()


with open("/srv/codes", "wb") as output:
    for path in sorted(Path("/usr/share/iso-codes/json").glob("iso_*.json")):
        for table in json.loads(path.read_text()).values():
            output.writelines(encode(table))

with open("/srv/data", "wb") as output:
    for path in sorted(Path("/usr/lib/python3/dist-packages/vega_datasets/_data").glob("*.csv")):
        output.writelines(encode(list(csv.DictReader(path.read_text().splitlines()))))
