// Starts and stops Spark's processes. Everything listens on the loopback address, on ports that were free.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const HOST = "127.0.0.1";
const START_SECONDS = 240;
/** Short-lived JVMs that share a few cores gain nothing from the optimizing compiler or a parallel collector. */
const LIGHT_JVM = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m";
/** Runs a command in a process group that ends with it, or when our end of its input closes, however we die. */
const TETHER = '("$@"; kill -KILL 0) & read _; kill -KILL 0';

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function isListening(port) {
  const socket = connect(port, HOST);
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Starts one of Spark's scripts in `folder`, and waits until it listens on `port`. */
async function launch(spark, folder, port, [script, ...args], environment) {
  mkdirSync(folder, { recursive: true });
  const logPath = join(folder, "log.txt");
  const log = openSync(logPath, "a");
  const child = spawn("bash", ["-c", TETHER, "tether", join(spark.home, "bin", script), ...args], {
    cwd: folder,
    detached: true,
    stdio: ["pipe", log, log],
    env: {
      ...process.env,
      SPARK_REMOTE: undefined,
      SPARK_HOME: spark.home,
      SPARK_SCALA_VERSION: "2.13",
      SPARK_LOCAL_IP: HOST,
      SPARK_LOCAL_DIRS: folder,
      PYSPARK_PYTHON: spark.python,
      ...environment,
    },
  });
  closeSync(log);
  let running = true;
  const exited = once(child, "exit").then(() => (running = false));
  const stop = async () => {
    child.stdin.destroy();
    await exited;
  };
  for (const deadline = Date.now() + START_SECONDS * 1000; !(await isListening(port)); await sleep(250)) {
    if (running && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${script} ${args.join(" ")} did not start:\n${readFileSync(logPath, "utf8").slice(-4000)}`);
  }
  return { port, pid: child.pid, stop };
}

/** A Connect server. It runs its own tasks, unless `master` names a cluster. */
export async function startServer(spark, folder, { master = "local[1]", port, token, light = true } = {}) {
  port ??= await freePort();
  const settings = {
    "spark.connect.grpc.binding.address": HOST,
    "spark.connect.grpc.binding.port": port,
    "spark.connect.progress.reportInterval": "200ms",
    "spark.driver.host": HOST,
    "spark.driver.bindAddress": HOST,
    "spark.driver.memory": "2g",
    "spark.driver.extraJavaOptions": light ? LIGHT_JVM : "",
    "spark.executor.extraJavaOptions": LIGHT_JVM,
    "spark.locality.wait": "0",
    "spark.log.level": "ERROR",
    "spark.sql.catalogImplementation": "in-memory",
    "spark.sql.shuffle.partitions": 2,
    "spark.sql.warehouse.dir": join(folder, "warehouse"),
    "spark.ui.enabled": false,
  };
  const command = [
    ...["spark-submit", "--master", master, "--class", "org.apache.spark.sql.connect.service.SparkConnectServer"],
    ...Object.entries(settings).flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
    "spark-internal",
  ];
  const server = await launch(spark, folder, port, command, { SPARK_CONNECT_AUTHENTICATE_TOKEN: token });
  return { ...server, url: `sc://${HOST}:${port}` };
}

async function startDaemon(spark, folder, className, args) {
  const port = await freePort();
  const address = ["--host", HOST, "--port", String(port), "--webui-port", "0"];
  return launch(spark, folder, port, ["spark-class", `org.apache.spark.deploy.${className}`, ...address, ...args], {
    SPARK_DAEMON_MEMORY: "256m",
    SPARK_DAEMON_JAVA_OPTS: `${LIGHT_JVM} -Dspark.master.rest.enabled=false`,
  });
}

/** A master, two workers and a Connect server. */
export async function startCluster(spark, folder) {
  const started = [];
  const stop = () => Promise.all(started.map((each) => each.stop()));
  const keep = async (starting) => started[started.push(await starting) - 1];
  try {
    const { port } = await keep(startDaemon(spark, join(folder, "master"), "master.Master", []));
    const master = `spark://${HOST}:${port}`;
    const workers = [];
    for (const home of [join(folder, "worker-1"), join(folder, "worker-2")]) {
      const args = ["--cores", "1", "--memory", "1g", "--work-dir", home, master];
      workers.push(await keep(startDaemon(spark, home, "worker.Worker", args)));
    }
    const { url } = await keep(startServer(spark, join(folder, "server"), { master }));
    return { url, workers, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
