import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of `src`, top down. Each may import only from those after it. */
const layers = [
  "api",
  "rdd",
  "connect",
  "engine",
  "display",
  "catalog",
  "sql",
  "execution",
  "planner",
  "optimizer",
  "analyzer",
  "io",
  "functions",
  "plan",
  "columnar",
  "schema",
  "settings",
  "platform",
  "errors",
];

const importDirection = layers.map((layer, index) => {
  const above =
    index === 0
      ? []
      : [
          {
            regex: `^(\\.\\./)+(${layers.slice(0, index).join("|")})/`,
            message: "Imports point down the layers, never up.",
          },
        ];
  const builtIns = ["platform", "connect"].includes(layer)
    ? []
    : [
        {
          regex: "^node:",
          allowTypeImports: true,
          message: "Reach Node through src/platform, so that the core runs in a browser.",
        },
      ];
  return {
    files: [`src/${layer}/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns: [...above, ...builtIns] }] },
  };
});

export default typescript.config(
  { ignores: ["**/dist", "docs/reference", "**/fixtures"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**/*.ts", "types/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    // Tests carry no annotations, so of the type-aware rules they get those that catch a forgotten `await`.
    files: ["test/**/*.ts"],
    extends: [typescript.configs.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
  { files: ["docs/**/*.ts"], extends: [typescript.configs.recommended] },
  ...importDirection,
);
