const NAMED_CONTROLS: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
  "\b": "\\b",
  "\v": "\\v",
  "\x07": "\\a",
};

/** What could move a terminal's cursor, break a line, reverse the text after it, or make an XML file invalid. */
const CONTROLS = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Spells out control characters, so that the text stays on its line and shows what it holds. */
export function escapeControls(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => NAMED_CONTROLS[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Makes text safe inside an HTML or SVG element, or a quoted attribute. */
export function escapeMarkup(text: string): string {
  return escapeControls(text).replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);
}
