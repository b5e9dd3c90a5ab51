// Prints whether gRPC is loaded after a local query, and after a remote one that is given up at once.
const { createServer } = require("node:net");
const { SparkSession } = require("flintframe");

const hasGrpc = () => Object.keys(require.cache).some((file) => file.includes("grpc-js"));

async function main() {
  await SparkSession.builder().getOrCreate().range(3).count();
  const afterLocal = hasGrpc();
  const server = createServer(() => {
    console.log(JSON.stringify([afterLocal, hasGrpc()]));
    process.exit();
  });
  server.listen(0, "127.0.0.1", () =>
    SparkSession.builder().remote(`sc://127.0.0.1:${server.address().port}`).create().range(3).count(),
  );
}

main();
