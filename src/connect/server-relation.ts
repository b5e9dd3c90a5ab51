import type { Attribute } from "../plan/expression.js";
import type { RemoteRelation } from "../plan/logical.js";
import { node } from "../plan/nodes.js";
import type { Relation } from "./protocol/messages.js";

/** What a `remote` leaf holds. Plans compare it by identity. */
export class ServerRelation {
  constructor(
    public message: Relation,
    /** What the server calls its columns. */
    public names: readonly string[],
  ) {}

  leaf(output: readonly Attribute[]): RemoteRelation {
    return node({ kind: "remote", children: [], output, relation: this });
  }
}
