import { schemaTree } from "../display/schema-tree.js";
import { type Field, structType, typeName } from "../schema/data-type.js";
import { parseSchema, schemaDdl } from "../schema/ddl.js";
import { wrongArgument } from "./arguments.js";

/** One column of a schema. */
export interface StructField {
  readonly name: string;
  /** Spark's type string, such as `"bigint"` or `"array<string>"`. */
  readonly dataType: string;
  readonly nullable: boolean;
}

/**
 * A frame's columns and their types. Whatever takes a schema in DDL takes one of these too.
 * @example
 * ```ts
 * const none = spark.createDataFrame([], employees.schema);
 * ```
 */
export class StructType {
  /** The columns, in order. */
  readonly fields: readonly StructField[];
  readonly #fields: readonly Field[];

  /** @internal */
  constructor(fields: readonly Field[]) {
    this.#fields = fields.map(({ name, type, nullable }) => ({ name, type, nullable }));
    this.fields = fields.map(({ name, type, nullable }) => ({ name, dataType: typeName(type), nullable }));
  }

  /** @internal */
  static fieldsOf(schema: unknown): readonly Field[] {
    if (schema instanceof StructType) return schema.#fields;
    return typeof schema === "string"
      ? parseSchema(schema)
      : wrongArgument("The schema", 'DDL, such as "id INT, name STRING"', schema);
  }

  /**
   * The columns' names, in order.
   * @example
   * ```ts
   * salaries.schema.fieldNames(); // ["id", "salary"]
   * ```
   */
  fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  /**
   * The text that `printSchema` prints, down to `depth` levels if given.
   * @example
   * ```ts
   * console.log(employees.schema.treeString());
   * ```
   */
  treeString(depth?: number): string {
    return schemaTree(this.#fields, depth);
  }

  /**
   * The schema in DDL.
   * @example
   * ```ts
   * salaries.schema.toDDL(); // "`id` INT NOT NULL, `salary` INT NOT NULL"
   * ```
   */
  toDDL(): string {
    return schemaDdl(this.#fields);
  }

  /**
   * The schema as a struct's type string.
   * @example
   * ```ts
   * salaries.schema.simpleString(); // "struct<id:int,salary:int>"
   * ```
   */
  simpleString(): string {
    return typeName(structType(this.#fields));
  }
}
