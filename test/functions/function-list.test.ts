import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { functionList } from "./function-list.js";

const MARKER = "<!-- The rest is generated: npx vitest run test/functions/function-list --update -->\n\n";

test("docs/functions.md lists the functions that exist", async () => {
  const [manual] = readFileSync(new URL("../../docs/functions.md", import.meta.url), "utf8").split(MARKER);
  await expect(manual + MARKER + functionList()).toMatchFileSnapshot("../../docs/functions.md");
});
