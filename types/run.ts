// Runs a recipe against the frame that receives it.
import type { KindOf, Tidy, Widen } from "./kinds.js";
import type {
  ArrayOf,
  Bound,
  Edited,
  Inside,
  Lookup,
  MapKey,
  MapOf,
  NullIf,
  NullIfAll,
  Packed,
  Present,
  Ref,
  StructOf,
  Term,
  Widened,
} from "./recipe.js";
import type { FieldOf, Keys, OrUnknown, Resolve } from "./resolve.js";
import type { Columns, EntriesBut, FromEntries, IsLiteral } from "./rows.js";
import type { Merged, OutputsOf } from "./select.js";
import type { Ambiguous, EachOf, Stored } from "./values.js";

/** The type of a recipe's values in a frame. */
export type Evaluate<Row, Scope, Recipe> =
  Run<Row, Scope, Recipe> extends infer Value ? ([Value] extends [never] ? null : Value) : never;

export type Run<Row, Scope, Recipe> =
  Recipe extends Term<infer Kind>
    ? Recipe extends Ref<infer Name>
      ? OrUnknown<Resolve<Row, Scope, Name>>
      : Recipe extends NullIf<infer Inner>
        ? NullPart<Run<Row, Scope, Inner>>
        : Recipe extends Bound<infer Name, infer Own>
          ? BoundValue<Row, Scope, Name, Own>
          : Recipe extends Widened<infer Use, infer Operands>
            ? Widen<Use, RunEach<Row, Scope, Operands>>
            : Recipe extends Present<infer Inner>
              ? Exclude<Run<Row, Scope, Inner>, null>
              : Recipe extends NullIfAll<infer Operands>
                ? AllNull<RunEach<Row, Scope, Operands>>
                : Kind extends "noMatch"
                  ? null
                  : RunNested<Row, Scope, Recipe>
    : Recipe;

type RunNested<Row, Scope, Recipe> =
  Recipe extends Inside<infer Container, infer Key>
    ? Item<Run<Row, Scope, Container>, Key>
    : Recipe extends ArrayOf<infer Element>
      ? Run<Row, Scope, Element>[]
      : Recipe extends Lookup<infer Inner, infer Table>
        ? Tidy<Run<Row, Scope, TableEntry<Table, KindOf<Run<Row, Scope, Inner>>>>>
        : Recipe extends MapKey<infer Inner>
          ? KeyOfMap<Run<Row, Scope, Inner>>
          : Recipe extends MapOf<infer Key, infer Value>
            ? Map<Exclude<Run<Row, Scope, Key>, null>, Run<Row, Scope, Value>>
            : Recipe extends StructOf<infer Fields>
              ? FromEntries<{ [K in keyof Fields]: [K, Run<Row, Scope, Fields[K]>] }[keyof Fields]>
              : Recipe extends Packed<infer Items>
                ? FromEntries<Merged<OutputsOf<Row, Scope, Items>>>
                : Recipe extends Edited<infer Struct, infer Field, infer Value>
                  ? Edit<Exclude<Run<Row, Scope, Struct>, null>, Field, Run<Row, Scope, Value>>
                  : unknown;

type RunEach<Row, Scope, Operands> = Operands extends [infer Recipe] ? [Run<Row, Scope, Recipe>] : never;

export type NullPart<Value> = null extends Value ? null : never;

type AllNull<Operands> = false extends (Operands extends [infer Value] ? (null extends Value ? true : false) : never)
  ? never
  : null;

/** Types do not say which frame a column came from, so it may be any of those that have its name. */
export type BoundValue<Row, Scope, Name, Own> =
  Scope extends Record<Keys, Record<Name & string, infer Key>>
    ? Own | NullPart<Key> | (Name extends keyof Columns<Row> ? NullPart<EachOf<Columns<Row>[Name]>[number]> : never)
    : Name extends keyof Columns<Row>
      ? [Extract<Columns<Row>[Name], Ambiguous<readonly unknown[]>>] extends [never]
        ? unknown extends Columns<Row>[Name]
          ? Own | null
          : Columns<Row>[Name]
        : Own | NullPart<EachOf<Columns<Row>[Name]>[number]>
      : Own | null;

/** With `never` for the key, it is an element that exists. */
type Item<Container, Key> = [Key] extends [never]
  ? ElementIn<Container>
  : Container extends readonly (infer Element)[]
    ? [Key] extends [string]
      ? OrUnknown<FieldOf<Container, Key>>
      : Stored<Element>
    : OrUnknown<FieldOf<Container, Key>>;

export type ElementIn<Container> = Container extends readonly (infer Element)[] | ReadonlyMap<unknown, infer Element>
  ? Stored<Element>
  : Container extends null
    ? never
    : unknown;

export type KeyOfMap<Value> =
  Value extends ReadonlyMap<infer Key, unknown> ? Key : Value extends null ? never : unknown;

type TableEntry<Table, Kind> = [Kind] extends [never]
  ? Table[keyof Table]
  : Kind extends "unknown"
    ? Table[keyof Table]
    : Table[(Kind extends keyof Table ? Kind : "otherwise") & keyof Table];

/** Only a field of the struct itself is followed, and not one nested deeper. */
type Edit<Struct, Field, Value> = unknown extends Struct
  ? unknown
  : [Extract<Field, `${string}${"." | "`"}${string}`>, IsLiteral<Field>] extends [never, true]
    ? FromEntries<EntriesBut<Struct, Field> | ([Value] extends [never] ? never : [Field, Value])>
    : unknown;
