"""Prints Spark Connect's methods and messages as JSON, from the descriptors in pyspark."""

import json

from google.protobuf.descriptor_pb2 import FieldDescriptorProto
from google.rpc import error_details_pb2, status_pb2
from pyspark.sql.connect.proto import base_pb2

messages = {}


def describe(message):
    if message.full_name not in messages:
        fields = messages[message.full_name] = {}
        for field in message.fields:
            repeated = field.is_repeated if hasattr(field, "is_repeated") else field.label == field.LABEL_REPEATED
            fields[field.camelcase_name] = {
                "number": field.number,
                "type": FieldDescriptorProto.Type.Name(field.type).removeprefix("TYPE_").lower(),
                "repeated": repeated,
                "message": field.message_type and describe(field.message_type),
                "values": field.enum_type and {value.number: value.name.lower() for value in field.enum_type.values},
            }
    return message.full_name


service = base_pb2.DESCRIPTOR.services_by_name["SparkConnectService"]
methods = {m.name: {"request": describe(m.input_type), "response": describe(m.output_type)} for m in service.methods}
for detail in (status_pb2.Status, error_details_pb2.ErrorInfo, error_details_pb2.RetryInfo):
    describe(detail.DESCRIPTOR)
print(json.dumps({"service": service.full_name, "methods": methods, "messages": messages}))
