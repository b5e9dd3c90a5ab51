// Two left joins to the same table, four ways to make them cheaper, and a tempting rewrite that is not the same query.
// The tables are small, so read the plans rather than the clock: every Exchange moves all of its input.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SparkSession } from "flintframe";

const warehouse = mkdtempSync(join(tmpdir(), "warehouse-"));
const spark = SparkSession.builder()
  .config("spark.sql.warehouse.dir", warehouse)
  // Plan as if both tables were too large to broadcast.
  .config("spark.sql.autoBroadcastJoinThreshold", -1)
  .config("spark.sql.shuffle.partitions", 4)
  .getOrCreate();

// Each customer has five contacts, of which the query wants two.
const customers = spark.range(2000).selectExpr("id", "concat('customer ', id) AS name");
const contacts = spark
  .range(10_000)
  .selectExpr(
    "id DIV 5 AS customer",
    "element_at(array('email', 'phone', 'fax', 'post', 'web'), int(id % 5) + 1) AS kind",
    "concat('contact ', id) AS value",
  );
await customers.write.saveAsTable("customers");
await contacts.write.saveAsTable("contacts");

const twoJoins = (left, right, hint = "") => `
  SELECT ${hint} c.id, c.name, e.value AS email, p.value AS phone
  FROM ${left} c
  LEFT JOIN ${right} e ON e.customer = c.id AND e.kind = 'email'
  LEFT JOIN ${right} p ON p.customer = c.id AND p.kind = 'phone'`;

async function demonstrate(title, sql) {
  const frame = await spark.sql(sql);
  console.log(`${title}: ${(await frame.collect()).length} rows`);
  await frame.explain();
}

await demonstrate("As written", twoJoins("customers", "contacts"));

// A filter in ON already runs before its join, as the plan above shows, so writing it early changes nothing. In WHERE
// it would drop the customers who have no such contact. What does help is a filter on the left table: a copy of it
// goes to both of the others.
await demonstrate("Filtered early", twoJoins("(SELECT * FROM customers WHERE id < 100)", "contacts"));

// Filtered, the contacts may be small enough to hold in memory. Then the customers stay where they are.
await demonstrate("With a broadcast hint", twoJoins("customers", "contacts", "/*+ BROADCAST(e, p) */"));

// Buckets are an exchange that is paid for once, when the table is written.
await customers.write.bucketBy(4, "id").sortBy("id").saveAsTable("bucketed_customers");
await contacts.write.bucketBy(4, "customer").sortBy("customer").saveAsTable("bucketed_contacts");
await demonstrate("With buckets", twoJoins("bucketed_customers", "bucketed_contacts"));

// A cache reads the files once for both joins, and keeps its partitioning.
await spark.sql("CACHE TABLE wanted AS SELECT * FROM contacts WHERE kind IN ('email', 'phone') DISTRIBUTE BY customer");
await demonstrate("With a cache", twoJoins("customers", "wanted"));

const oneJoin = `
  SELECT c.id, c.name,
         MAX(CASE WHEN k.kind = 'email' THEN k.value END) AS email,
         MAX(CASE WHEN k.kind = 'phone' THEN k.value END) AS phone
  FROM customers c
  LEFT JOIN contacts k ON k.customer = c.id AND k.kind IN ('email', 'phone')
  GROUP BY c.id, c.name`;
await demonstrate("As one join", oneJoin);

// The two agree only while no customer has two contacts of a kind.
await spark.sql("INSERT INTO contacts VALUES (7, 'email', 'second email'), (7, 'phone', 'second phone')");
console.log("When keys repeat, two joins give every combination");
await (await spark.sql(twoJoins("customers", "contacts"))).where("id = 7").orderBy("email", "phone").show();
console.log("But one join keeps only the greatest of each kind");
await (await spark.sql(oneJoin)).where("id = 7").show();

await spark.stop();
rmSync(warehouse, { recursive: true });
