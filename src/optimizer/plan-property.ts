import { foldTree } from "../plan/tree.js";

/** Works out a property of a logical or physical plan from its children's, once for each node. */
export function planProperty<Plan extends { readonly children: readonly Plan[] }, Value>(
  known: WeakMap<Plan, Value>,
  plan: Plan,
  derive: (node: Plan, children: Value[]) => Value,
): Value {
  return (
    known.get(plan) ??
    foldTree<Plan, Value>(
      plan,
      (node) => (known.has(node) ? [] : node.children),
      (node, children) => {
        let value = known.get(node);
        if (value === undefined) known.set(node, (value = derive(node, children)));
        return value;
      },
    )
  );
}
