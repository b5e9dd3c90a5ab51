"""Records the joins, exchanges and sorts that Spark plans for queries.sql. Needs pyspark and Java."""

import json
import re
from pathlib import Path

from pyspark.sql import SparkSession

HERE = Path(__file__).parent
DEFAULTS = {"spark.sql.adaptive.enabled": "false", "spark.sql.shuffle.partitions": "200"}

spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
spark.sparkContext.setLogLevel("ERROR")


def choices(sql):
    text = spark.sql(sql)._jdf.queryExecution().executedPlan().toString()
    lines = [(re.match(r"[\s:+\-*()\d]*(\w*)", line)[1], line) for line in text.splitlines()]
    joins = [" ".join([name, *re.findall("Build(?:Left|Right)", line)]) for name, line in lines if re.search("Join$|^Cartesian", name)]
    return {"joins": joins, **{kind: sum(name == kind for name, _ in lines) for kind in ["Exchange", "ReusedExchange", "Sort"]}}


with open(HERE / "answers.jsonl", "w") as answers:
    for line in (HERE / "queries.sql").read_text().splitlines():
        if line.startswith("CREATE"):
            spark.sql(line)
        elif not line.startswith("--"):
            settings, _, sql = line.rpartition(" | ")
            conf = {**DEFAULTS, **dict(pair.split("=") for pair in settings.split())}
            for key, value in conf.items():
                spark.conf.set(key, value)
            print(json.dumps({"sql": sql, "conf": conf, "plan": choices(sql)}, separators=(",", ":")), file=answers)
            for key in conf:
                spark.conf.unset(key)
