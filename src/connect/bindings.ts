import { randomUUID } from "node:crypto";
import { AnalysisException } from "../errors/exceptions.js";
import type { Relation } from "./protocol/messages.js";
import type { ServerRelation } from "./server-relation.js";
import type { Session } from "./session.js";
import { call, column, renamed, text } from "./translate/build.js";
import { distinctNames } from "./translate/names.js";

const HIDDEN_PREFIX = "_flintframe_";

export function isHiddenView(name: string): boolean {
  return name.startsWith(HIDDEN_PREFIX);
}

/** Leaves the hidden views out of a listing whose column `nameColumn` names them. */
export function withoutHiddenViews(input: Relation, nameColumn: string): Relation {
  const condition = call("not", [call("startswith", [column(nameColumn), text(HIDDEN_PREFIX)])]);
  return { filter: { input, condition } };
}

interface Binding {
  readonly relation: WeakRef<ServerRelation>;
  /** The SQL or the table's name, in lower case. */
  readonly source: string;
}

/**
 * Keeps a frame reading the views that it was made from. The server looks names up again for every action, so before
 * a name gets a new meaning, each frame that may use it is stored as a hidden view, which holds the old one.
 */
export class Bindings {
  private readonly open = new Set<Binding>();
  private readonly collected = new FinalizationRegistry<Binding>((binding) => this.open.delete(binding));

  constructor(private readonly session: Session) {}

  track(relation: ServerRelation, source: string): void {
    const binding = { relation: new WeakRef(relation), source: source.toLowerCase() };
    this.open.add(binding);
    this.collected.register(relation, binding);
  }

  /** Call before `name` changes its meaning, or without a name before all may. */
  async fix(name = ""): Promise<void> {
    const lastWord = /(\w*)\W*$/.exec(name.toLowerCase())![1];
    const mention = new RegExp(`\\b${lastWord}\\b`);
    for (const binding of [...this.open]) {
      const relation = binding.relation.deref();
      if (relation && (lastWord === "" || mention.test(binding.source))) {
        await this.store(relation);
        this.open.delete(binding);
      }
    }
  }

  private async store(relation: ServerRelation): Promise<void> {
    const name = HIDDEN_PREFIX + randomUUID().replaceAll("-", "");
    const names = distinctNames(relation.names.map((name) => ({ name })));
    try {
      await this.session.command({
        createDataframeView: { input: renamed(relation.message, relation.names, names), name },
      });
    } catch (error) {
      // The frame no longer resolves, which its own next action will say.
      if (error instanceof AnalysisException) return;
      throw error;
    }
    relation.message = { read: { namedTable: { unparsedIdentifier: name } } };
    relation.names = names;
  }
}
