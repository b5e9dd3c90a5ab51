// A bundler turns every top-level `const` into `var`, which V8 has to read again at each use. Turning them back makes
// some hot loops half as fast again.
import { readFileSync } from "node:fs";

/** `code` is a bundle that is not minified, so that a comment names each source file before its code. */
export function withConstants(code) {
  let constants = new Set();
  return code.replace(/^(?:\/\/ (\S+\.[cm]?[jt]s)$|var ([\w$]+) = )/gm, (match, path, name) => {
    if (path) {
      const text = path.startsWith("src/") ? readFileSync(path, "utf8") : "";
      constants = new Set(Array.from(text.matchAll(/^(?:export )?const ([\w$]+)/gm), ([, declared]) => declared));
    }
    // The bundler numbers names that clash.
    return name && (constants.has(name) || constants.has(name.replace(/\d+$/, ""))) ? `const ${name} = ` : match;
  });
}
