// Thrift's compact protocol, in which Parquet keeps its metadata. One description of a struct reads it, writes it and
// gives its TypeScript type.
import { decodeUtf8, encodeUtf8 } from "../../columnar/dictionary.js";
import { MAX_DEPTH, verify } from "../binary/malformed.js";
import type { ByteReader } from "./byte-reader.js";
import type { ByteWriter } from "./byte-writer.js";

interface Primitives {
  bool: boolean;
  i8: number;
  i32: number;
  i64: number;
  binary: Uint8Array;
  string: string;
}

/** A primitive, a list of one kind, or a struct. */
type Kind = keyof Primitives | readonly [Kind] | Struct;

/** Fields by name, in the order of their ids. Those left out are skipped when read. */
interface Struct {
  readonly [name: string]: readonly [id: number, kind: Kind, presence?: "required"];
}

type RequiredNames<S extends Struct> = { [Name in keyof S]: S[Name][2] extends "required" ? Name : never }[keyof S];

export type ValueOf<K> = K extends keyof Primitives
  ? Primitives[K]
  : K extends readonly [infer Element]
    ? readonly ValueOf<Element>[]
    : K extends Struct
      ? { readonly [Name in RequiredNames<K>]: ValueOf<K[Name][1]> } & {
          readonly [Name in Exclude<keyof K, RequiredNames<K>>]?: ValueOf<K[Name][1]>;
        }
      : never;

const [STOP, TRUE, FALSE, I8, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT] = Array(13).keys();
const WIRE_TYPES = { bool: TRUE, i8: I8, i32: I32, i64: I64, binary: BINARY, string: BINARY };
const DAMAGED = "its metadata is damaged";

function isList(kind: Kind): kind is readonly [Kind] {
  return Array.isArray(kind);
}

function wireTypeOf(kind: Kind): number {
  if (typeof kind === "string") return WIRE_TYPES[kind];
  return isList(kind) ? LIST : STRUCT;
}

interface Lookup {
  readonly names: readonly (string | undefined)[];
  readonly required: readonly string[];
}

const lookups = new Map<Struct, Lookup>();

function lookupOf(struct: Struct): Lookup {
  let lookup = lookups.get(struct);
  if (lookup) return lookup;
  const names: string[] = [];
  for (const [name, [id]] of Object.entries(struct)) names[id] = name;
  lookups.set(struct, (lookup = { names, required: names.filter((name) => struct[name][2]) }));
  return lookup;
}

/** Binary values are views of the input. */
export function readStruct<const S extends Struct>(input: ByteReader, struct: S, depth = 0): ValueOf<S> {
  verify(depth < MAX_DEPTH, DAMAGED);
  const { names, required } = lookupOf(struct);
  const result: Record<string, unknown> = {};
  for (let id = 0, header; (header = input.byte()) !== STOP;) {
    id = header >> 4 === 0 ? input.signedVarint() : id + (header >> 4);
    const name = names[id];
    const wireType = header & 15;
    const isFlag = wireType === TRUE || wireType === FALSE;
    // A field of another type than expected is skipped, as by Thrift itself.
    if (name !== undefined && wireTypeOf(struct[name][1]) === (isFlag ? TRUE : wireType))
      result[name] = isFlag ? wireType === TRUE : readValue(input, struct[name][1], depth);
    else if (!isFlag) skip(input, wireType, depth);
  }
  for (const name of required) verify(result[name] !== undefined, DAMAGED);
  return result as ValueOf<S>;
}

function readValue(input: ByteReader, kind: Kind, depth: number): unknown {
  if (kind === "i32" || kind === "i64") return input.signedVarint();
  if (kind === "i8" || kind === "bool") return input.byte();
  if (kind === "binary") return input.take(input.varint());
  if (kind === "string") return decodeUtf8(input.take(input.varint()));
  if (!isList(kind)) return readStruct(input, kind, depth + 1);
  const elements: unknown[] = [];
  for (let left = listLength(input, input.byte()); left > 0; left--) elements.push(readValue(input, kind[0], depth));
  return elements;
}

function listLength(input: ByteReader, header: number): number {
  return header >> 4 === 15 ? input.varint() : header >> 4;
}

const UNKNOWN_STRUCT = {};

function skip(input: ByteReader, wireType: number, depth: number): void {
  verify(depth < MAX_DEPTH && wireType !== STOP && wireType <= STRUCT, DAMAGED);
  if (wireType <= I8) input.byte();
  else if (wireType === I16 || wireType === I32 || wireType === I64) input.varint();
  else if (wireType === DOUBLE || wireType === BINARY) input.take(wireType === DOUBLE ? 8 : input.varint());
  else if (wireType === LIST || wireType === SET) {
    const header = input.byte();
    for (let left = listLength(input, header); left > 0; left--) skip(input, header & 15, depth + 1);
  } else if (wireType === MAP) {
    const size = input.varint();
    const types = size > 0 ? input.byte() : 0;
    for (let i = 0; i < size * 2; i++) skip(input, i % 2 === 0 ? types >> 4 : types & 15, depth + 1);
  } else readStruct(input, UNKNOWN_STRUCT, depth + 1);
}

export function writeStruct<const S extends Struct>(output: ByteWriter, struct: S, value: NoInfer<ValueOf<S>>): void {
  writeValue(output, struct, value);
}

function writeValue(output: ByteWriter, kind: Kind, value: unknown): void {
  if (kind === "i32" || kind === "i64") output.signedVarint(value as number);
  else if (kind === "i8" || kind === "bool") output.byte(Number(value));
  else if (kind === "binary" || kind === "string") {
    const bytes = kind === "string" ? encodeUtf8(value as string) : (value as Uint8Array);
    output.varint(bytes.length);
    output.append(bytes);
  } else if (isList(kind)) {
    const elements = value as readonly unknown[];
    output.byte((Math.min(elements.length, 15) << 4) | wireTypeOf(kind[0]));
    if (elements.length >= 15) output.varint(elements.length);
    for (const element of elements) writeValue(output, kind[0], element);
  } else writeFields(output, kind, value as Record<string, unknown>);
}

function writeFields(output: ByteWriter, struct: Struct, values: Record<string, unknown>): void {
  let lastId = 0;
  for (const [name, [id, kind]] of Object.entries(struct)) {
    const value = values[name];
    if (value === undefined) continue;
    const step = id - lastId <= 15 ? id - lastId : 0;
    output.byte((step << 4) | (value === false ? FALSE : wireTypeOf(kind)));
    if (step === 0) output.signedVarint(id);
    if (kind !== "bool") writeValue(output, kind, value);
    lastId = id;
  }
  output.byte(STOP);
}
