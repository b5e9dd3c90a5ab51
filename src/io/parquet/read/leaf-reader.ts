import { concat } from "../../../columnar/concat.js";
import { constantVector } from "../../../columnar/gather.js";
import { type BytesVector, bytesVector, fixedVector, type FixedVector, type Vector } from "../../../columnar/vector.js";
import { countEqual } from "../../binary/bytes.js";
import { verify } from "../../binary/malformed.js";
import { ByteReader } from "../byte-reader.js";
import { type Chunk, Encoding, type PageHeader, PageType } from "../metadata.js";
import { HybridDecoder, readSmall } from "./hybrid.js";
import type { LeafType } from "./leaf-type.js";
import type { PageReader } from "./pages.js";
import type { Leaf } from "./schema-tree.js";
import { unknownEncoding, type ValueReader, valueReaderOf } from "./values.js";

interface Levels {
  /** How many entries there are: values, NULLs and empty lists. */
  readonly count: number;
  /** `null` when every entry is a value. */
  readonly definitions: Uint8Array | null;
  /** `null` outside a list. */
  readonly repetitions: Uint8Array | null;
}

/** What a leaf holds for some whole rows. */
export interface LeafRows extends Levels {
  /** One for each entry that has the leaf's full definition level. */
  readonly values: Vector;
}

interface Page extends Levels {
  /** A page of nothing but NULLs has none. */
  readonly readValues: ValueReader | undefined;
}

const NO_PAGE: Page = { count: 0, definitions: null, repetitions: null, readValues: undefined };
const MISCOUNTED = "a column does not have as many rows as its row group";

/** Decodes one leaf, a row group after another and a batch at a time. */
export class LeafReader {
  private dictionary: Vector | undefined;
  private page = NO_PAGE;
  private position = 0;
  /** The entries in the chunk's later pages. */
  private unread = 0;

  constructor(
    readonly leaf: Leaf,
    private readonly type: LeafType,
    private readonly pages: PageReader,
  ) {}

  async start(chunk: Chunk): Promise<void> {
    this.dictionary = undefined;
    this.unread = chunk.valueCount;
    await this.pages.start(chunk);
  }

  finish(): void {
    verify(this.unread === 0 && this.position === this.page.count, MISCOUNTED);
  }

  async read(rows: number): Promise<LeafRows> {
    const parts: LeafRows[] = [];
    // A list may go on in the next page, so only the start of another row shows that the last is complete.
    while (rows > 0 || (this.leaf.repetition > 0 && this.position === this.page.count && this.unread > 0)) {
      while (this.position === this.page.count) await this.nextPage();
      const { count, repetitions } = this.page;
      let end = this.position;
      if (repetitions === null) {
        end = Math.min(count, end + rows);
        rows -= end - this.position;
      } else {
        verify(parts.length > 0 || repetitions[end] === 0, MISCOUNTED);
        for (; end < count && (rows > 0 || repetitions[end] !== 0); end++) if (repetitions[end] === 0) rows--;
      }
      if (end > this.position) parts.push(this.take(end));
    }
    return parts.length === 1 ? parts[0] : this.join(parts);
  }

  private take(end: number): LeafRows {
    const { page, position } = this;
    const count = end - position;
    const definitions = page.definitions?.subarray(position, end) ?? null;
    const present = definitions ? countEqual(definitions, this.leaf.definition) : count;
    this.position = end;
    return {
      count,
      definitions: present === count ? null : definitions,
      repetitions: page.repetitions?.subarray(position, end) ?? null,
      values: present === 0 ? constantVector(null, this.type.type, 0) : page.readValues!(present),
    };
  }

  private join(parts: readonly LeafRows[]): LeafRows {
    const joinLevels = (levelsOf: (part: LeafRows) => Uint8Array | null): Uint8Array | null => {
      if (!parts.some(levelsOf)) return null;
      const filled = parts.map((part) => levelsOf(part) ?? new Uint8Array(part.count).fill(this.leaf.definition));
      return (concat(filled.map((levels) => fixedVector(levels))) as FixedVector<Uint8Array>).values;
    };
    const values = parts.map((part) => part.values).filter((vector) => vector.length > 0);
    return {
      count: parts.reduce((total, part) => total + part.count, 0),
      definitions: joinLevels((part) => part.definitions),
      repetitions: joinLevels((part) => part.repetitions),
      values: values.length === 0 ? parts[0].values : joinValues(values),
    };
  }

  private async nextPage(): Promise<void> {
    verify(this.unread > 0, MISCOUNTED);
    const { header, body } = await this.pages.next();
    if (header.type === PageType.dictionary) this.readDictionary(header, body);
    else if (header.type === PageType.data) this.startPage(header, body);
    else if (header.type === PageType.dataV2) this.startPageV2(header, body);
  }

  private readDictionary({ dictionary, uncompressedSize }: PageHeader, body: Uint8Array): void {
    verify(dictionary && dictionary.valueCount >= 0 && !this.dictionary, "a dictionary page is damaged");
    const { encoding, valueCount } = dictionary;
    if (encoding !== Encoding.plain && encoding !== Encoding.plainDictionary) throw unknownEncoding(encoding);
    const bytes = this.pages.unpack(body, uncompressedSize);
    this.dictionary = valueReaderOf(Encoding.plain, bytes, valueCount, this.type, undefined)(valueCount);
  }

  private startPage({ data, uncompressedSize }: PageHeader, body: Uint8Array): void {
    verify(data, "a page has no header");
    const input = new ByteReader(this.pages.unpack(body, uncompressedSize));
    const takeLevels = (highest: number, encoding: number): Uint8Array => {
      if (highest > 0 && encoding !== Encoding.rle) throw unknownEncoding(encoding);
      return input.take(highest > 0 ? input.uint32() : 0);
    };
    const repetitions = takeLevels(this.leaf.repetition, data.repetitionEncoding);
    const definitions = takeLevels(this.leaf.definition, data.definitionEncoding);
    this.setPage(data, repetitions, definitions, input.rest());
  }

  /** In the second version, the levels are never compressed. */
  private startPageV2({ dataV2, uncompressedSize }: PageHeader, body: Uint8Array): void {
    verify(dataV2, "a page has no header");
    const input = new ByteReader(body);
    const repetitions = input.take(dataV2.repetitionSize);
    const definitions = input.take(dataV2.definitionSize);
    const size = uncompressedSize - input.position;
    const values = dataV2.isCompressed === false ? input.rest() : this.pages.unpack(input.rest(), size);
    this.setPage(dataV2, repetitions, definitions, values);
  }

  private setPage(
    { valueCount: count, encoding }: { readonly valueCount: number; readonly encoding: number },
    repetitionBytes: Uint8Array,
    definitionBytes: Uint8Array,
    valueBytes: Uint8Array,
  ): void {
    verify(count >= 0 && count <= this.unread, MISCOUNTED);
    if (count === 0) return;
    const { definition, repetition } = this.leaf;
    const repetitions = repetition === 0 ? null : readSmall(levelDecoder(repetitionBytes, repetition), count);
    const decoder = levelDecoder(definitionBytes, definition);
    const definitions = definition === 0 || decoder.repeats(definition, count) ? null : readSmall(decoder, count);
    const present = definitions ? countEqual(definitions, definition) : count;
    const readValues =
      present === 0 ? undefined : valueReaderOf(encoding, valueBytes, present, this.type, this.dictionary);
    this.page = { count, definitions: present === count ? null : definitions, repetitions, readValues };
    this.position = 0;
    this.unread -= count;
  }
}

function levelDecoder(bytes: Uint8Array, highest: number): HybridDecoder {
  return new HybridDecoder(bytes, 32 - Math.clz32(highest), highest + 1);
}

/** Like `concat`, but a chunk's dictionary stays the same object however large it is, since work is cached on it. */
function joinValues(parts: readonly Vector[]): Vector {
  const [first] = parts;
  if (first.kind !== "bytes" || parts.some((part) => (part as BytesVector).dictionary !== first.dictionary))
    return concat(parts);
  const codes = concat(parts.map((part) => fixedVector((part as BytesVector).codes))) as FixedVector<Int32Array>;
  return bytesVector(codes.values, first.dictionary);
}
