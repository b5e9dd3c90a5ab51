// Finds the messages of an IPC stream or file without reading their bodies. Field numbers are those of Arrow's
// Message.fbs and File.fbs.
import { hasText, viewOf } from "../binary/bytes.js";
import { verify } from "../binary/malformed.js";
import { FlatTable } from "./flatbuffer.js";
import { decodeSchema } from "./schema.js";
import type { ArrowField } from "./types.js";

const FILE_MAGIC = "ARROW1";
/** The footer's length and the magic. */
export const FILE_TAIL = 10;
export const FOOTER = { schema: 1, dictionaries: 2, records: 3, blockSize: 24 };
const HEADERS = [undefined, "schema", "dictionary", "records"] as const;
const CUT_OFF = "it is cut off, or is another kind of file";

export interface Message {
  readonly kind: "schema" | "dictionary" | "records";
  readonly header: FlatTable;
  readonly start: number;
  readonly bodyStart: number;
  readonly end: number;
}

export interface Contents {
  readonly fields: readonly ArrowField[];
  /** Every dictionary comes before the records that use it. */
  readonly messages: readonly Message[];
}

/** Asks for the bytes from a start up to an end, so that the same steps serve memory at once and a file by promises. */
export type Reading<Result> = Generator<[number, number], Result, Uint8Array>;

export function* readContents(size: number): Reading<Contents> {
  verify(size >= 8, CUT_OFF);
  const head = yield [0, 8];
  verify(!hasText(head, 0, "FEA1"), "it is Feather version 1; write it again as version 2");
  return yield* hasText(head, 0, FILE_MAGIC) ? readFile(size) : readStream(size);
}

function* readFile(size: number): Reading<Contents> {
  verify(size >= 8 + FILE_TAIL, CUT_OFF);
  const tail = yield [size - FILE_TAIL, size];
  const footerStart = size - FILE_TAIL - viewOf(tail).getUint32(0, true);
  verify(hasText(tail, 4, FILE_MAGIC) && footerStart >= 8, CUT_OFF);
  const bytes = yield [footerStart, size - FILE_TAIL];
  const footer = FlatTable.root(bytes);
  const messages: Message[] = [];
  for (const kind of ["dictionaries", "records"] as const) {
    for (const block of footer.elements(FOOTER[kind], FOOTER.blockSize)) {
      const message = yield* readMessage(footer.longAt(block), footerStart);
      verify(typeof message === "object" && message.kind !== "schema", "its footer points at no batch");
      messages.push(message);
    }
  }
  return { fields: decodeSchema(footer.table(FOOTER.schema)), messages };
}

function* readStream(size: number): Reading<Contents> {
  const schema = yield* readMessage(0, size);
  verify(typeof schema === "object" && schema.kind === "schema", "it does not start with a schema");
  const messages: Message[] = [];
  let next = yield* readMessage(schema.end, size);
  for (; typeof next === "object"; next = yield* readMessage(next.end, size)) {
    verify(next.kind !== "schema", "it has a second schema");
    messages.push(next);
  }
  verify(next === size, "more bytes follow the end of its stream");
  return { fields: decodeSchema(schema.header), messages };
}

/** The message at `start`. For the marker that ends a stream, gives the position after it. */
function* readMessage(start: number, size: number): Reading<Message | number> {
  verify(start >= 0 && start + 4 <= size, CUT_OFF);
  const prefix = viewOf(yield [start, Math.min(size, start + 8)]);
  // Writers before Arrow 0.15 put no marker before the length.
  const prefixSize = prefix.getInt32(0, true) === -1 ? 8 : 4;
  verify(prefixSize <= prefix.byteLength, CUT_OFF);
  const bodyStart = start + prefixSize + prefix.getUint32(prefixSize - 4, true);
  if (bodyStart === start + prefixSize) return bodyStart;
  verify(bodyStart <= size, CUT_OFF);
  const message = FlatTable.root(yield [start + prefixSize, bodyStart]);
  const [kind, header, end] = [HEADERS[message.byte(1)], message.table(2), bodyStart + message.long(3)];
  verify(kind && header, "it has a message of an unknown kind");
  verify(end >= bodyStart && end <= size, CUT_OFF);
  return { kind, header, start, bodyStart, end };
}
