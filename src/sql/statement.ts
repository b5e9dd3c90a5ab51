import type { Query } from "../plan/query.js";
import type { Bucketing, Options, ReadRequest } from "../plan/source.js";
import type { Syntax } from "../plan/syntax.js";
import type { Field } from "../schema/data-type.js";

export type Name = readonly string[];

export type Statement =
  | { readonly kind: "query" | "describeQuery"; readonly query: Query }
  | { readonly kind: "explain"; readonly mode: "simple" | "extended" | "cost" | "formatted"; readonly query: Query }
  | { readonly kind: "describe"; readonly name: Name; readonly column: Name | undefined; readonly extended: boolean }
  | Listing
  | { readonly kind: "showColumns" | "showPartitions" | "showCreateTable"; readonly name: Name }
  | { readonly kind: "set"; readonly key?: string; readonly value?: string }
  | { readonly kind: "reset"; readonly key?: string }
  | { readonly kind: "use" | "refresh" | "analyze" | "truncate"; readonly name: Name }
  | { readonly kind: "clearCache" }
  | CacheTable
  | { readonly kind: "uncache" | "dropTable" | "dropView"; readonly name: Name; readonly ifExists: boolean }
  | CreateView
  | CreateTable
  | Insert;

export interface Listing {
  readonly kind: "show";
  readonly what: "TABLES" | "VIEWS" | "DATABASES" | "CATALOGS" | "FUNCTIONS";
  readonly database: Name | undefined;
  readonly pattern: string | undefined;
}

export interface CacheTable {
  readonly kind: "cache";
  readonly name: Name;
  readonly lazy: boolean;
  readonly options: Options;
  readonly query: Query | undefined;
}

export interface CreateView {
  readonly kind: "createView";
  readonly name: string;
  readonly replace: boolean;
  readonly global: boolean;
  /** A query, or files. */
  readonly source: Query | ReadRequest;
}

export interface CreateTable {
  readonly kind: "createTable";
  readonly name: Name;
  readonly mode: "errorifexists" | "ignore" | "overwrite";
  readonly fields: readonly Field[];
  readonly format: string | undefined;
  readonly options: Options;
  readonly partitionBy: readonly string[];
  readonly bucketing: Bucketing | undefined;
  readonly query: Query | undefined;
}

export interface Insert {
  readonly kind: "insert";
  readonly name: Name;
  readonly overwrite: boolean;
  /** A partition column without a value takes it from the query. */
  readonly partition: readonly (readonly [name: string, value: Syntax | undefined])[];
  /** The columns that the query's go into, in order, or `byName` for those with the same names. */
  readonly columns: readonly string[] | "byName" | undefined;
  readonly query: Query;
}
