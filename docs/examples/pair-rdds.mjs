// Joins of pair RDDs, and how partitioners decide what is shuffled. In a lineage, each "+-" is a shuffle.
import { HashPartitioner, SparkSession } from "flintframe";

const spark = SparkSession.builder().getOrCreate();
const sc = spark.sparkContext;

const payments = sc.parallelize(
  [
    ["ana", 300],
    ["ben", 400],
    ["ana", 50],
    ["cleo", 700],
  ],
  3,
);
const ages = sc.parallelize(
  [
    ["ana", 22],
    ["ben", 31],
    ["dev", 45],
  ],
  4,
);
const pay = payments.reduceByKey((a, b) => a + b);

async function print(title, pairs) {
  console.log(title, JSON.stringify(await pairs.sortByKey().collect()));
}

await print("join", pay.join(ages));
await print("leftOuterJoin", pay.leftOuterJoin(ages));
await print("rightOuterJoin", pay.rightOuterJoin(ages));
await print("fullOuterJoin", pay.fullOuterJoin(ages));
await print("cogroup", payments.cogroup(ages));

function describe(title, joined) {
  console.log(`\n${title}: ${joined.getNumPartitions()} partitions\n${joined.toDebugString()}`);
}

describe("Neither side has a partitioner, so both are shuffled", payments.join(ages));
describe("reduceByKey left one, so the join shuffles only the ages", pay.join(ages));
describe("Both have the same one, so the join shuffles nothing", pay.join(ages.partitionBy(new HashPartitioner(3))));
describe("mapValues keeps it", pay.mapValues((total) => total * 2).join(ages));
describe("map might change the keys, and loses it", pay.map(([name, total]) => [name, total * 2]).join(ages));

const byInitial = { numPartitions: 2, getPartition: (name) => (name < "c" ? 0 : 1) };
console.log("\nA partitioner of your own", JSON.stringify(await ages.partitionBy(byInitial).keys().glom().collect()));

await spark.stop();
