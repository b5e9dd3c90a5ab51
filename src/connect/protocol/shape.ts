import type { Exact } from "../../schema/exact.js";

export interface Primitives {
  bool: boolean;
  int32: number;
  int64: Exact;
  float: number;
  double: number;
  string: string;
  bytes: Uint8Array;
}

/** A primitive's name, the name of a message that can contain itself, an enum's values in order, or a message. */
export type FieldType = string | readonly string[] | Shape;

/** A protobuf message: each field's number and type. A map is declared as it is sent, as repeated entries. */
export interface Shape {
  readonly [field: string]: readonly [number, FieldType] | readonly [number, FieldType, "repeated"];
}

/** The JavaScript form of a message, given the messages that are referred to by name. */
export type MessageOf<S, Named> = {
  readonly [Name in keyof S]?: S[Name] extends readonly [number, infer Type, "repeated"]
    ? readonly ValueOf<Type, Named>[]
    : S[Name] extends readonly [number, infer Type]
      ? ValueOf<Type, Named>
      : never;
};

type ValueOf<Type, Named> = Type extends keyof Primitives
  ? Primitives[Type]
  : Type extends keyof Named
    ? MessageOf<Named[Type], Named>
    : Type extends readonly string[]
      ? Type[number]
      : MessageOf<Type, Named>;

export const STRING_ENTRY = { key: [1, "string"], value: [2, "string"] } as const;
