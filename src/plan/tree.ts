/** How to take one kind of tree apart and put it together again. */
export interface TreeShape<Node> {
  readonly childrenOf: (node: Node) => readonly Node[];
  readonly withChildren: (node: Node, children: readonly Node[]) => Node;
}

export interface Rewrite<Node> {
  /** Runs before a node's children are visited. The walk continues into what it returns. */
  readonly down?: (node: Node) => Node;
  /** Runs after them. */
  readonly up?: (node: Node) => Node;
  /** Subtrees for which this is true are left as they are. */
  readonly skip?: (node: Node) => boolean;
}

interface Visit<Node, Result> {
  readonly node: Node;
  readonly children: readonly Node[];
  readonly results: Result[];
}

/** Computes a result for each node from its children's. It keeps its own stack, so depth cannot overflow the real one. */
export function foldTree<Node, Result>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  combine: (node: Node, results: Result[]) => Result,
  enter: (node: Node) => Node = (node) => node,
): Result {
  const visit = (entered: Node): Visit<Node, Result> => ({ node: entered, children: childrenOf(entered), results: [] });
  const stack = [visit(enter(root))];
  for (;;) {
    const { node, children, results } = stack[stack.length - 1];
    if (results.length < children.length) {
      stack.push(visit(enter(children[results.length])));
      continue;
    }
    stack.pop();
    const result = combine(node, results);
    if (stack.length === 0) return result;
    stack[stack.length - 1].results.push(result);
  }
}

/** The one tree transform. It returns the same object wherever nothing changed. */
export function transformTree<Node>(root: Node, shape: TreeShape<Node>, { down, up, skip }: Rewrite<Node>): Node {
  return foldTree<Node, Node>(
    root,
    skip ? (node) => (skip(node) ? [] : shape.childrenOf(node)) : shape.childrenOf,
    (node, children) => {
      if (skip?.(node)) return node;
      const before = shape.childrenOf(node);
      const rebuilt = children.every((child, i) => child === before[i]) ? node : shape.withChildren(node, children);
      return up ? up(rebuilt) : rebuilt;
    },
    down && ((node) => (skip?.(node) ? node : down(node))),
  );
}

/** The first node that passes `test`, parents before children and left before right. */
export function findInTree<Node>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  test: (node: Node) => boolean | void,
): Node | undefined {
  const stack = [root];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (test(node)) return node;
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) stack.push(children[i]);
  }
  return undefined;
}
