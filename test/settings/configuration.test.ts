import { expect, test } from "vitest";
import { Configuration } from "../../src/settings/configuration.js";

test("sizes take Spark's spellings", () => {
  const configuration = new Configuration();
  const threshold = (text) => (
    configuration.set("spark.sql.autoBroadcastJoinThreshold", text),
    configuration.settings.autoBroadcastJoinThreshold
  );
  expect(["-1", "100", "1k", "10MB", "1g", "5b"].map(threshold)).toEqual([-1, 100, 1024, 10 * 2 ** 20, 2 ** 30, 5]);
});

test("the budget follows the driver's memory unless it is set itself", () => {
  const configuration = new Configuration();
  configuration.set("spark.driver.memory", "512");
  expect(configuration.settings.memoryBudget).toBe(512 * 2 ** 20);
  configuration.set("spark.flintframe.memoryBudget", "4k");
  expect(configuration.settings.memoryBudget).toBe(4096);
  configuration.unset("spark.flintframe.memoryBudget");
  expect(configuration.get("spark.flintframe.memoryBudget")).toBe("536870912b");
});

test("an unknown Spark key is kept", () => {
  const configuration = new Configuration();
  configuration.set("spark.executor.cores", 4);
  expect(configuration.get("spark.executor.cores")).toBe("4");
});

test.each([
  ["spark.sql.ansi.enabled", "yes", /true or false/],
  ["spark.sql.shuffle.partitions", "0", /from 1/],
  ["spark.sql.session.timeZone", "Mars/Olympus", /Europe\/Berlin/],
  ["spark.master", "yarn", /remote/],
  ["spark.flintframe.memoryBudget", "-1", /10m or 1g/],
  ["spark.flintframe.batchsize", "1", /batchSize/],
])("%s = %s is refused", (key, value, message) => {
  expect(() => new Configuration().set(key, value)).toThrow(message);
});
