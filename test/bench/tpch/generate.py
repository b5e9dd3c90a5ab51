"""Writes TPC-H's tables as Parquet, and its queries with DuckDB's answers: generate.py SCALE FOLDER."""

import json
import sys
from pathlib import Path

import duckdb
import duckdb_extension_tpch

scale, folder = float(sys.argv[1]), Path(sys.argv[2])
connection = duckdb.connect(config={"autoinstall_known_extensions": False})
extension = next(Path(duckdb_extension_tpch.__file__).parent.rglob("tpch.duckdb_extension"))
connection.load_extension(str(extension))
connection.execute("CALL dbgen(sf = ?)", [scale])

for (table,) in connection.execute("SHOW TABLES").fetchall():
    connection.table(table).write_parquet(str(folder / f"{table}.parquet"))

queries = [
    {"number": number, "sql": sql, "rows": connection.execute(sql).fetchall()}
    for number, sql in connection.execute("SELECT query_nr, query FROM tpch_queries()").fetchall()
]
# Decimals and dates become text.
(folder / "queries.json").write_text(json.dumps(queries, default=str))
