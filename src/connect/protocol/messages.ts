import { DATA_TYPE, EXPRESSION, type FRAME_BOUNDARY, type LITERAL, type SORT_ORDER } from "./expressions.js";
import { type CATALOG, type COMMAND, RELATION } from "./relations.js";
import type { METHODS, PLAN } from "./service.js";
import type { MessageOf } from "./shape.js";

/** The messages that can contain themselves, and so are referred to by name. */
export const NAMED_SHAPES = { DataType: DATA_TYPE, Expression: EXPRESSION, Relation: RELATION };

export type Message<S> = MessageOf<S, typeof NAMED_SHAPES>;

export type DataType = Message<typeof DATA_TYPE>;
export type Literal = Message<typeof LITERAL>;
export type Expression = Message<typeof EXPRESSION>;
export type SortOrder = Message<typeof SORT_ORDER>;
export type FrameBoundary = Message<typeof FRAME_BOUNDARY>;
export type Relation = Message<typeof RELATION>;
export type CatalogCall = Message<typeof CATALOG>;
export type Command = Message<typeof COMMAND>;
export type Plan = Message<typeof PLAN>;

export type Method = keyof typeof METHODS;
export type Request<M extends Method> = Message<(typeof METHODS)[M]["request"]>;
export type Response<M extends Method> = Message<(typeof METHODS)[M]["response"]>;
