import type { Batch } from "../../columnar/vector.js";
import type { Field } from "../../schema/data-type.js";
import { explainFailure } from "../binary/malformed.js";
import { readContents } from "./messages.js";
import { RecordDecoder } from "./records.js";
import { fieldOf } from "./types.js";

/** Reads an IPC stream or file. There is a batch for each record batch that has rows, however long. */
export function readArrow(input: Uint8Array | ArrayBuffer): { fields: Field[]; batches: Batch[] } {
  const bytes = input instanceof Uint8Array ? input : new Uint8Array(input);
  try {
    const reading = readContents(bytes.length);
    let step = reading.next();
    while (!step.done) step = reading.next(bytes.subarray(...step.value));
    const contents = step.value;
    const fields = contents.fields.map((field) => fieldOf(field));
    const decoder = new RecordDecoder(contents.fields, [...fields.keys()]);
    const batches: Batch[] = [];
    for (const message of contents.messages) {
      const body = bytes.subarray(message.bodyStart, message.end);
      if (message.kind === "records") batches.push(decoder.records(message, body));
      else if (decoder.needs(message)) decoder.addDictionary(message, body);
    }
    return { fields, batches: batches.filter((batch) => batch.length > 0) };
  } catch (error) {
    throw explainFailure(error, "The input", "Arrow IPC");
  }
}
