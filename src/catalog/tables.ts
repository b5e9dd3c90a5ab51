import { qualified, type Relation, relationOf } from "../analyzer/relation.js";
import type { LogicalPlan } from "../plan/logical.js";
import { fileRelation, node } from "../plan/nodes.js";
import { findPlan, transformPlan } from "../plan/plan-tree.js";
import type { FileSource, SourceFile } from "../plan/source.js";
import { schemaDdl } from "../schema/ddl.js";
import type { Host } from "./host.js";
import { CATALOG, DATABASE } from "./names.js";

/** A table with one schema. Frames keep the files that they were made with, and `current` brings them up to date. */
interface OpenTable {
  readonly relation: Relation;
  source: FileSource;
}

export function warehouse(): Promise<typeof import("./warehouse/warehouse.js")> {
  return import("./warehouse/warehouse.js");
}

function layoutOf({ dataFields, partitionFields, bucketing }: FileSource): string {
  return JSON.stringify([schemaDdl(dataFields), schemaDdl(partitionFields), bucketing]);
}

function haveSameFiles({ files: left }: FileSource, { files: right }: FileSource): boolean {
  const isSame = ({ path, size, modified }: SourceFile, i: number): boolean =>
    path === right[i].path && size === right[i].size && modified === right[i].modified;
  return left.length === right.length && left.every(isSame);
}

/** The warehouse tables that a session has used. */
export class Tables {
  private readonly byLocation = new Map<string, OpenTable>();
  private readonly bySource = new WeakMap<FileSource, OpenTable>();
  private haveChanged = false;

  constructor(private readonly host: Host) {}

  /** Lists a table's files again. If they have changed, so do the caches that read them. */
  async open(name: string): Promise<Relation | undefined> {
    const { settings } = this.host.configuration;
    const { openTable, tableLocation } = await warehouse();
    const source = await openTable(name, settings);
    const known = source || this.byLocation.size > 0 ? this.byLocation.get(tableLocation(name, settings)) : undefined;
    if (known && source && layoutOf(known.source) === layoutOf(source)) {
      if (!haveSameFiles(known.source, source)) this.update(known, source);
      return known.relation;
    }
    if (known) {
      const reads = (step: LogicalPlan): boolean => step.kind === "file" && this.bySource.get(step.source) === known;
      this.host.recache((plan) => (findPlan(plan, reads) ? undefined : plan));
    }
    if (!source) return undefined;
    const table = { source, relation: qualified(relationOf(fileRelation(source)), [CATALOG, DATABASE, name]) };
    this.byLocation.set(tableLocation(name, settings), table);
    this.bySource.set(source, table);
    return table.relation;
  }

  current(plan: LogicalPlan): LogicalPlan {
    if (!this.haveChanged) return plan;
    const up = (step: LogicalPlan): LogicalPlan => {
      if (step.kind !== "file") return step;
      const source = this.bySource.get(step.source)?.source;
      return source && source !== step.source ? node({ ...step, source }) : step;
    };
    return transformPlan(plan, { up });
  }

  private update(table: OpenTable, source: FileSource): void {
    table.source = source;
    this.bySource.set(source, table);
    this.haveChanged = true;
    this.host.recache((plan) => this.current(plan));
  }
}
