import { fileURLToPath } from "node:url";
import { build, preview } from "vite";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** Bundles the playground as any Vite project would, and serves it on this machine under a strict policy. */
export async function servePlayground(port) {
  const config = {
    root: fileURLToPath(new URL(".", import.meta.url)),
    configFile: false,
    logLevel: "error",
    build: { assetsInlineLimit: 0 },
    preview: { host: "127.0.0.1", port, headers: { "Content-Security-Policy": POLICY } },
  };
  await build(config);
  const server = await preview(config);
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}
