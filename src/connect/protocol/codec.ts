// protobufjs reads and writes the values. Its reflected messages stop at 100 levels, a tenth of what Spark takes.
import protobuf, { type Reader, type Writer } from "protobufjs/minimal.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { type Exact, toExact } from "../../schema/exact.js";
import { type Message, NAMED_SHAPES } from "./messages.js";
import type { FieldType, Primitives, Shape } from "./shape.js";

/** A server's parser takes 1,024 levels by default. */
const MAX_DEPTH = 1000;
/** What a server takes by default. */
const MAX_BYTES = 128 * 2 ** 20;

const WIRE_TYPES: Record<keyof Primitives, number> = {
  bool: 0,
  int32: 0,
  int64: 0,
  double: 1,
  string: 2,
  bytes: 2,
  float: 5,
};
const VARINT = 0;
const DELIMITED = 2;

type Fields = Record<string, unknown>;

function isPrimitive(type: FieldType): type is keyof Primitives {
  return typeof type === "string" && type in WIRE_TYPES;
}

function isEnum(type: FieldType): type is readonly string[] {
  return Array.isArray(type);
}

function shapeOf(type: string | Shape): Shape {
  return typeof type === "string" ? NAMED_SHAPES[type as keyof typeof NAMED_SHAPES] : type;
}

export function planTooLarge(problem: string): AnalysisException {
  return new AnalysisException(
    "PLAN_TOO_DEEP",
    `${problem}. Combine steps, or cut its lineage with localCheckpoint() on the way.`,
  );
}

export function encode<S extends Shape>(shape: S, message: Message<S>): Uint8Array {
  const writer = protobuf.Writer.create();
  writeFields(writer, shape, message, 0);
  return writer.finish();
}

function writeFields(writer: Writer, shape: Shape, message: Fields, depth: number): void {
  if (depth > MAX_DEPTH) throw planTooLarge("This query nests too deeply for Spark Connect");
  for (const name in message) {
    const value = message[name];
    if (value === undefined || !(name in shape)) continue;
    const [number, type, repeated] = shape[name];
    for (const item of repeated ? (value as unknown[]) : [value]) {
      if (isPrimitive(type)) {
        writer.uint32((number << 3) | WIRE_TYPES[type])[type](writable(type, item) as never);
      } else if (isEnum(type)) {
        writer.uint32((number << 3) | VARINT).int32(type.indexOf(item as string));
      } else {
        writeFields(writer.uint32((number << 3) | DELIMITED).fork(), shapeOf(type), item as Fields, depth + 1);
        writer.ldelim();
      }
    }
  }
  if (writer.pos > MAX_BYTES) throw planTooLarge("This query is too large for Spark Connect");
}

function writable(type: keyof Primitives, value: unknown): unknown {
  // Half of a surrogate pair has no UTF-8, and the server would refuse the whole request.
  if (type === "string") return (value as string).replace(/\p{Surrogate}/gu, "\uFFFD");
  if (type !== "int64") return value;
  const bits = BigInt(value as Exact);
  return { low: Number(BigInt.asIntN(32, bits)), high: Number(BigInt.asIntN(32, bits >> 32n)) };
}

/** Fields that the shape does not declare are skipped. Bytes in the result share memory with `bytes`. */
export function decode<S extends Shape>(shape: S, bytes: Uint8Array): Message<S> {
  return readFields(protobuf.Reader.create(bytes), shape, bytes.length) as Message<S>;
}

const namesByNumber = new WeakMap<Shape, Map<number, string>>();

function readFields(reader: Reader, shape: Shape, end: number): Fields {
  let names = namesByNumber.get(shape);
  if (!names) namesByNumber.set(shape, (names = new Map(Object.keys(shape).map((name) => [shape[name][0], name]))));
  const message: Fields = {};
  while (reader.pos < end) {
    const tag = reader.uint32();
    const name = names.get(tag >>> 3);
    if (name === undefined) {
      reader.skipType(tag & 7);
      continue;
    }
    const [, type, repeated] = shape[name];
    const value = readValue(reader, type);
    if (repeated) ((message[name] ??= []) as unknown[]).push(value);
    else message[name] = value;
  }
  return message;
}

function readValue(reader: Reader, type: FieldType): unknown {
  if (type === "int64") {
    const { low, high } = reader.int64();
    return toExact((BigInt(high) << 32n) | BigInt(low >>> 0));
  }
  if (isPrimitive(type)) return reader[type]();
  if (isEnum(type)) return type[reader.int32()];
  const length = reader.uint32();
  return readFields(reader, shapeOf(type), reader.pos + length);
}
