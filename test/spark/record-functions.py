"""Records what Apache Spark answers to test/functions/cases/NAME.txt, in test/functions/answers/NAME.jsonl.

    python test/spark/record-functions.py [--again] [NAME ...]

It needs pyspark and Java. Only new cases are asked, unless --again is given. A line of a case file is one of:

    # a comment
    given x DOUBLE, n INT     The table t for the cases that follow. Each indented line after it is a row of SQL
      1.5 ; 2                 expressions, separated by " ; ". A bare "given" is one row with no columns.
    modes ansi legacy         The modes in which the cases that follow are asked. The default is ansi.
    zone Asia/Tokyo           Their session time zone. The default is UTC.
    each $f abs ; sign        A later case that holds $f is repeated for each value.
    round(x, n)               An expression, answered for each row with a value or an error.
    SELECT sum(x) FROM t      A whole query. Rows are compared in order, and t also has the column row_id.
"""

import itertools
import json
import logging
import os
import re
import sys
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession

FOLDER = Path(__file__).resolve().parent.parent / "functions"
VARIABLE = re.compile(r"\$\w+")


def table_query(header, rows):
    columns = [column.strip().split(" ", 1) for column in re.split(r",(?![^<(]*[>)])", header) if column.strip()]
    values = []
    for number, row in enumerate(rows or [[]]):
        cells = [f"CAST({cell} AS {sql_type})" for cell, (_, sql_type) in zip(row, columns, strict=True)]
        values.append(f"({', '.join([str(number), *cells])})")
    names = ", ".join(["row_id", *(name for name, _ in columns)])
    return f"SELECT * FROM VALUES {', '.join(values)} AS t({names})"


def read_cases(path):
    """Yields the table's query, the time zone, the modes and the SQL of each case."""
    header, rows, modes, zone, variables = "", [], ["ansi"], "UTC", {}
    for line in path.read_text(encoding="utf-8").split("\n"):
        word, _, rest = line.partition(" ")
        if not line.strip() or word == "#":
            continue
        if word == "":
            rows.append([cell.strip() for cell in line.split(" ; ")])
        elif word == "given":
            header, rows = rest, []
        elif word == "modes":
            modes = rest.split()
        elif word == "zone":
            zone = rest
        elif word == "each":
            name, _, values = rest.partition(" ")
            variables[name] = values.split(" ; ")
        else:
            used = [name for name in variables if name in VARIABLE.findall(line)]
            for values in itertools.product(*(variables[name] for name in used)):
                chosen = dict(zip(used, values))
                sql = VARIABLE.sub(lambda match: chosen.get(match[0], match[0]), line)
                yield table_query(header, rows), zone, tuple(modes), sql


def read_answers(path):
    """The recorded answers, by the case that they answer."""
    answers = {}
    for line in path.read_text(encoding="utf-8").split("\n")[:-1] if path.exists() else []:
        entry = json.loads(line)
        if "table" in entry:
            setting = (entry["table"], entry["zone"], tuple(entry["modes"]))
        else:
            answers[(*setting, entry["sql"])] = entry
    return answers


def error_of(exception):
    condition = exception.getCondition() if hasattr(exception, "getCondition") else None
    # A plain Java exception, or a condition that Spark has not named yet, matches any error of ours.
    return {"error": "" if not condition or condition.startswith("_LEGACY") else condition.split(".")[0]}


def rows_as_text(frame):
    texts = [f"hex(c{i})" if kind == "binary" else f"CAST(c{i} AS STRING)" for i, (_, kind) in enumerate(frame.dtypes)]
    shown = frame.toDF(*(f"c{i}" for i in range(len(texts)))).selectExpr(f"array({', '.join(texts)}) AS row")
    # Straight from the JVM, since collect() opens a socket for every query.
    rows = shown._jdf.collectAsList()
    return [json.loads(rows.get(i).json())["row"] for i in range(rows.size())]


def answer(spark, sql, row_count):
    is_query = sql.startswith("SELECT ")
    query = sql if is_query else f"SELECT {sql} FROM t"
    try:
        frame = spark.sql(query)
        if is_query:
            return {"columns": [list(column) for column in frame.dtypes], "rows": rows_as_text(frame)}
        name, sql_type = frame.dtypes[0]
    except Exception as exception:
        return error_of(exception)

    def value_at(row):
        try:
            return rows_as_text(spark.sql(f"{query} WHERE row_id = {row}"))[0][0]
        except Exception as exception:
            return error_of(exception)

    try:
        values = [row[0] for row in rows_as_text(frame)]
    except Exception:
        values = [value_at(row) for row in range(row_count)]
    return {**({} if name == sql else {"name": name}), "type": sql_type, "values": values}


def record(spark, name, again):
    path = FOLDER / "answers" / f"{name}.jsonl"
    known = {} if again else read_answers(path)
    entries = []
    for (table, zone, modes), cases in itertools.groupby(read_cases(FOLDER / "cases" / f"{name}.txt"), lambda c: c[:3]):
        spark.conf.set("spark.sql.session.timeZone", zone)
        spark.conf.set("spark.sql.ansi.enabled", "true")
        frame = spark.sql(table)
        frame.createOrReplaceTempView("t")
        row_count = frame._jdf.collectAsList().size()
        entries.append({"table": table, "zone": zone, "modes": modes})
        for case in cases:
            if case not in known:
                results = []
                for mode in modes:
                    spark.conf.set("spark.sql.ansi.enabled", str(mode == "ansi").lower())
                    results.append(answer(spark, case[3], row_count))
                # The second mode's answer is kept only where it differs.
                known[case] = {"sql": case[3], **results[0], **({modes[-1]: results[-1]} if results[-1] != results[0] else {})}
            entries.append(known[case])
    lines = [json.dumps(entry, ensure_ascii=False, separators=(",", ":")) + "\n" for entry in entries]
    path.write_text("".join(lines), encoding="utf-8")
    print(f"{name}: {sum('sql' in entry for entry in entries)} cases", flush=True)


def main():
    names = [arg for arg in sys.argv[1:] if arg != "--again"] or sorted(p.stem for p in FOLDER.glob("cases/*.txt"))
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.codegen.wholeStage": "false",
        "spark.python.sql.dataFrameDebugging.enabled": "false",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    }
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        spark = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
        logging.disable()
        for name in names:
            record(spark, name, "--again" in sys.argv)
        spark.stop()


if __name__ == "__main__":
    main()
