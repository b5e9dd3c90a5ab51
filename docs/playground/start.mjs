// npm run playground
import { servePlayground } from "./server.mjs";

const { url } = await servePlayground(4173);
console.log(`The playground is at ${url}`);
