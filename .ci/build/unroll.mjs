// Unrolls each `for` loop below a `// @unroll` comment.
//
// V8 checks for interrupts once a turn, and after that forgets every typed array's length and address. Several steps to a
// turn share one look-up, which makes short loops two to three times as fast. The copies keep the loop's own test and
// increment between them, so the meaning cannot change, and they go on one line, so that source maps stay right.
import ts from "typescript";

const MARK = "// @unroll";
/** Bodies up to this many characters get more copies. */
const SHORT = 80;

const printer = ts.createPrinter({ removeComments: true });

function holds(node, test) {
  return test(node) || Boolean(ts.forEachChild(node, (child) => holds(child, test)));
}

function unrolledBody(loop, file) {
  const { statement, condition, incrementor } = loop;
  const isUnfit = (node) =>
    ts.isFunctionLike(node) || ts.isTemplateLiteral(node) || ts.isIterationStatement(node, true);
  if (!condition || !incrementor || holds(statement, isUnfit)) {
    const { line } = file.getLineAndCharacterOfPosition(loop.getStart());
    throw new Error(
      `${file.fileName}:${line + 1}: only a counted loop with no loop, function or template in it unrolls`,
    );
  }
  const oneLine = (node) => printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/\s*\n\s*/g, " ");
  const body = oneLine(statement);
  const step = ` ${oneLine(incrementor)}; if (!(${oneLine(condition)})) break; { ${body} }`;
  return `{ ${statement.getText()}${step.repeat(body.length <= SHORT ? 7 : 3)} }`;
}

export function unrolled(path, text) {
  if (!text.includes(MARK)) return text;
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const loops = [];
  holds(file, (node) => {
    if (ts.isForStatement(node) && text.slice(node.pos, node.getStart()).includes(MARK)) loops.push(node);
    return false;
  });
  return loops.reduceRight(
    (result, loop) => result.slice(0, loop.statement.getStart()) + unrolledBody(loop, file) + result.slice(loop.end),
    text,
  );
}
