import { SparkSession } from "flintframe";
import { showMarkup } from "./markup.js";

const SAMPLES = [
  new File(["id,name,team\n1,Mike,Sales\n2,Ana,Sales\n3,Yuki,Research\n5,Dave,Support\n"], "employees.csv"),
  new File(["id,salary\n1,26000\n2,31000\n3,42000\n4,25000\n"], "salaries.csv"),
];
const SAMPLE_QUERY = `SELECT team, count(*) AS people, avg(salary) AS salary
FROM employees
LEFT JOIN salaries USING (id)
GROUP BY team
ORDER BY salary DESC`;
const FORMATS = new Map([
  ["json", "json"],
  ["jsonl", "json"],
  ["ndjson", "json"],
  ["parquet", "parquet"],
  ["arrow", "arrow"],
  ["feather", "arrow"],
]);
const MOST_ROWS = 100;

const page = Object.fromEntries([...document.querySelectorAll("[id]")].map((element) => [element.id, element]));
const spark = SparkSession.builder().getOrCreate();
const tables = new Map();
let running;

function showError(message) {
  page.error.textContent = message;
  page.error.hidden = message === "";
}

const textElement = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

/** Makes a file a view named after it: `Sales 2024.csv` is `sales_2024`. */
async function addTable(file) {
  const [, stem, extension] = /^(.*?)(?:\.(\w+))?(?:\.gz)?$/s.exec(file.name.toLowerCase());
  const name = stem.replace(/\W+/g, "_") || "data";
  const reader = spark.read.format(FORMATS.get(extension) ?? "csv").options({ header: true, inferSchema: true });
  const frame = await reader.load(file);
  await frame.createOrReplaceTempView(name);
  tables.set(name, frame.dtypes.map((column) => column.join(" ")).join(", "));
  page.tables.replaceChildren(
    ...[...tables].flatMap(([table, columns]) => [textElement("dt", table), textElement("dd", columns)]),
  );
}

async function addTables(files) {
  const failures = [];
  for (const file of files) await addTable(file).catch((error) => failures.push(`${file.name}: ${error.message}`));
  showError(failures.join("\n"));
}

async function run() {
  running?.abort();
  const own = (running = new AbortController());
  const { signal } = own;
  const started = performance.now();
  showError("");
  page.rows.replaceChildren();
  page.plan.replaceChildren();
  page.status.textContent = "Running";
  page.stop.disabled = false;
  try {
    const frame = await spark.sql(page.query.value, [], { signal });
    const rows = await frame.toHTML(MOST_ROWS, { signal });
    const plan = await frame.explainSVG();
    signal.throwIfAborted();
    showMarkup(page.rows, rows);
    showMarkup(page.plan, plan);
    page.status.textContent = `Done in ${Math.round(performance.now() - started)} ms`;
  } catch (error) {
    if (running !== own) return;
    page.status.textContent = signal.aborted ? "Stopped" : "Failed";
    if (!signal.aborted) showError(error.message);
  }
  page.stop.disabled = true;
}

page.form.addEventListener("submit", (event) => {
  event.preventDefault();
  void run();
});
page.query.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) page.form.requestSubmit();
});
page.stop.addEventListener("click", () => running.abort());
page.files.addEventListener("change", () => {
  void addTables([...page.files.files]);
  // So that choosing a file again, once it has changed, reads it again.
  page.files.value = "";
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  void addTables([...event.dataTransfer.files]);
});

page.query.value = SAMPLE_QUERY;
void addTables(SAMPLES).then(run);
