-- Queries whose physical plans are compared with Spark's. One a line, optionally after settings and a "|".
-- record.py writes Spark's answers to answers.jsonl.
CREATE TEMPORARY VIEW big AS SELECT id AS a, id % 1000 AS b, cast(id AS int) AS c FROM range(0, 40000000, 1, 4)
CREATE TEMPORARY VIEW mid AS SELECT id AS x, id % 100 AS y, cast(id AS string) AS z FROM range(0, 10000000, 1, 4)
CREATE TEMPORARY VIEW edge AS SELECT id AS e, cast(id AS string) AS f FROM range(0, 1000000, 1, 4)
CREATE TEMPORARY VIEW small AS SELECT id AS s, id % 10 AS t FROM range(0, 1000, 1, 4)
CREATE TEMPORARY VIEW tiny AS SELECT id AS u FROM range(0, 10, 1, 4)
CREATE TEMPORARY VIEW pets AS SELECT * FROM VALUES (1, 'cat'), (2, 'dog'), (3, NULL), (4, 'eel'), (NULL, 'fox') AS v(id, kind)
CREATE TEMPORARY VIEW ages AS SELECT * FROM VALUES (1, 3), (2, 5), (3, 7), (4, 9), (5, 11) AS v(id, age)
-- Sizes
SELECT a FROM big JOIN edge ON a = e
SELECT a, f FROM big JOIN edge ON a = e
SELECT a FROM big JOIN (SELECT * FROM mid WHERE x < 5) ON a = x
SELECT a FROM big JOIN (SELECT * FROM mid LIMIT 100000) ON a = x
SELECT a FROM big JOIN (SELECT * FROM mid LIMIT 1000000) ON a = x
SELECT a FROM big JOIN (SELECT * FROM mid ORDER BY y LIMIT 5) ON a = x
SELECT a FROM big JOIN (SELECT y FROM mid GROUP BY y) ON a = y
SELECT a, n FROM big JOIN (SELECT e, count(*) n FROM edge GROUP BY e) ON a = e
SELECT a FROM big JOIN (SELECT e FROM edge UNION ALL SELECT e FROM edge) ON a = e
SELECT a FROM big JOIN (SELECT e FROM edge UNION ALL SELECT s FROM small) ON a = e
SELECT a FROM big JOIN (SELECT x FROM mid TABLESAMPLE (10 PERCENT)) ON a = x
SELECT a FROM big JOIN (SELECT x FROM mid TABLESAMPLE (50 PERCENT)) ON a = x
SELECT a FROM big JOIN (SELECT s FROM small JOIN tiny ON s = u) ON a = s
SELECT a FROM big JOIN (SELECT p.s FROM small p JOIN small q ON p.s = q.t) ON a = s
SELECT a FROM big JOIN (SELECT p.s FROM small p JOIN (SELECT DISTINCT t FROM small) q ON p.s = q.t) ON a = s
SELECT a FROM big JOIN (SELECT s FROM small LEFT SEMI JOIN mid ON s = x) ON a = s
SELECT a FROM big JOIN (SELECT s FROM small LEFT ANTI JOIN mid ON s = x) ON a = s
SELECT a FROM big JOIN (SELECT s FROM small INTERSECT SELECT x FROM mid) ON a = s
SELECT a FROM big JOIN (SELECT x FROM mid EXCEPT SELECT s FROM small) ON a = x
SELECT a, r FROM big JOIN (SELECT e, rank() OVER (ORDER BY e) r FROM edge) ON a = e
SELECT a FROM big JOIN (SELECT explode(array(e, e)) v FROM edge) ON a = v
SELECT a FROM big JOIN (SELECT s FROM small GROUP BY ROLLUP (s, t)) ON a = s
SELECT * FROM pets JOIN ages USING (id)
SELECT * FROM ages JOIN pets USING (id)
SELECT * FROM pets JOIN ages USING (id) WHERE kind = 'cat'
SELECT * FROM ages JOIN pets USING (id) WHERE age > 100
SELECT age FROM ages JOIN pets USING (id)
SELECT * FROM small JOIN (SELECT * FROM tiny WHERE false) ON s = u
SELECT * FROM small LEFT JOIN (SELECT * FROM tiny LIMIT 0) ON s = u
-- Conditions and join types
SELECT * FROM small LEFT JOIN big ON s = a WHERE b > 3
SELECT * FROM small LEFT JOIN big ON s = a WHERE coalesce(b, 0) > 3
SELECT * FROM small LEFT JOIN big ON s = a WHERE b IS NULL
SELECT * FROM small LEFT JOIN big ON s = a WHERE b > t
SELECT * FROM small FULL JOIN big ON s = a WHERE b > 3
SELECT * FROM small FULL JOIN big ON s = a WHERE t > 3
SELECT * FROM small LEFT JOIN big ON s = a JOIN mid ON b = x
SELECT * FROM big, mid WHERE (a = x AND b = 1) OR (a = x AND y = 2)
SELECT * FROM big, mid WHERE NOT (a <> x OR b > y)
SELECT * FROM big, mid WHERE a + 1 = x
SELECT * FROM big, mid WHERE a = z
SELECT * FROM big, mid WHERE b = 1 AND a + 1 = x
SELECT * FROM big, mid WHERE b < y AND a = x
SELECT * FROM big, mid WHERE a = 1 AND x = 1
SELECT * FROM big, mid, edge WHERE a = e AND x = e
SELECT * FROM big, mid, small, tiny WHERE a = u AND x = s AND s = u
SELECT * FROM big CROSS JOIN mid JOIN edge ON a = e AND x = e
SELECT * FROM big JOIN mid ON true
SELECT * FROM big LEFT JOIN mid ON b = 1
SELECT * FROM big JOIN mid ON a = x AND 1 = 0
-- Subqueries
SELECT * FROM big WHERE a IN (SELECT s FROM small)
SELECT * FROM big WHERE a NOT IN (SELECT x FROM mid)
SELECT * FROM big WHERE b NOT IN (SELECT y FROM mid)
SELECT * FROM big WHERE EXISTS (SELECT 1 FROM mid WHERE x = a AND y > b)
SELECT * FROM big WHERE b = 1 OR EXISTS (SELECT 1 FROM small WHERE s = a)
SELECT * FROM big, mid WHERE a = x AND b IN (SELECT s FROM small)
SELECT * FROM big WHERE b > (SELECT max(y) FROM mid WHERE x = a)
-- Exchanges and sorts
SELECT b, count(*) FROM big GROUP BY b
SELECT count(*) FROM big
SELECT id, count(*) FROM range(0, 100, 1, 4) GROUP BY id
SELECT count(*) FROM range(0, 100, 1, 1)
SELECT b, count(DISTINCT c) FROM big GROUP BY b
SELECT b, count(DISTINCT c), sum(a) FROM big GROUP BY b
SELECT b, count(DISTINCT c), count(DISTINCT a) FROM big GROUP BY b
SELECT b, c, count(*) FROM (SELECT /*+ REPARTITION(b) */ * FROM big) GROUP BY b, c
SELECT b, count(*) FROM (SELECT /*+ REPARTITION(b, c) */ * FROM big) GROUP BY b
SELECT k, count(*) FROM (SELECT b AS k FROM (SELECT /*+ REPARTITION(b) */ * FROM big)) GROUP BY k
SELECT b, count(*) FROM (SELECT /*+ COALESCE(1) */ * FROM big) GROUP BY b
SELECT b, count(*) FROM (SELECT /*+ REPARTITION(5) */ * FROM big) GROUP BY b
SELECT /*+ REPARTITION(b) */ * FROM (SELECT /*+ REPARTITION(5) */ * FROM big)
SELECT * FROM (SELECT /*+ REPARTITION(8, a) */ * FROM big) JOIN mid ON a = x
SELECT * FROM (SELECT /*+ REPARTITION(8, a) */ * FROM big) JOIN (SELECT /*+ REPARTITION(5, x) */ * FROM mid) ON a = x
SELECT * FROM (SELECT /*+ REPARTITION(b) */ * FROM big) JOIN mid ON a = x
SELECT * FROM (SELECT /*+ REPARTITION(a) */ * FROM big) JOIN mid ON a = x AND b = y
SELECT * FROM (SELECT /*+ REPARTITION(b, a) */ * FROM big) JOIN mid ON a = x AND b = y
SELECT * FROM (SELECT * FROM big DISTRIBUTE BY a SORT BY a) JOIN mid ON a = x
SELECT * FROM (SELECT b, count(*) n FROM big GROUP BY b) JOIN (SELECT y, count(*) m FROM mid GROUP BY y) ON b = y
SELECT * FROM (SELECT b, count(*) n FROM big GROUP BY b) JOIN mid ON b = x
SELECT * FROM big JOIN mid ON a = x JOIN edge ON x = e
SELECT * FROM big LEFT JOIN mid ON a = x LEFT JOIN edge ON x = e
SELECT x, count(*) FROM big JOIN mid ON a = x GROUP BY x
SELECT x, count(*) FROM big LEFT JOIN mid ON a = x GROUP BY x
SELECT a, count(*) FROM big FULL JOIN mid ON a = x GROUP BY a
SELECT s, count(*) FROM (SELECT /*+ REPARTITION(b) */ * FROM big) JOIN small ON b = s GROUP BY s
SELECT * FROM big JOIN mid ON a = x ORDER BY a
SELECT * FROM big ORDER BY b
SELECT * FROM big ORDER BY b LIMIT 3
SELECT * FROM range(0, 100, 1, 4) ORDER BY id
SELECT * FROM (SELECT * FROM big ORDER BY c) ORDER BY b
SELECT count(*) FROM (SELECT * FROM big ORDER BY c)
SELECT rank() OVER (PARTITION BY b ORDER BY c), sum(a) OVER (PARTITION BY b) FROM big
SELECT rank() OVER (PARTITION BY b ORDER BY c) FROM (SELECT b, c FROM big GROUP BY b, c)
SELECT rank() OVER (PARTITION BY a ORDER BY a) FROM big JOIN mid ON a = x
-- Reuse
SELECT * FROM big p JOIN big q ON p.b = q.b
SELECT p.a FROM big p JOIN big q ON p.b = q.b
SELECT * FROM big p JOIN big q ON p.b = q.b WHERE p.b > 5
SELECT * FROM big p JOIN big q ON p.b = q.b WHERE p.c > 5
SELECT b, count(*) FROM big GROUP BY b UNION ALL SELECT b, count(*) FROM big GROUP BY b
SELECT b, count(*) FROM big GROUP BY b UNION ALL SELECT b, sum(a) FROM big GROUP BY b
SELECT * FROM big JOIN tiny p ON a = p.u JOIN tiny q ON b = q.u
WITH counts AS (SELECT b, count(*) n FROM big GROUP BY b) SELECT * FROM counts p JOIN counts q ON p.b = q.b
spark.sql.exchange.reuse=false | SELECT * FROM big p JOIN big q ON p.b = q.b
-- Hints and settings
SELECT /*+ BROADCAST(mid) */ * FROM big JOIN mid ON a = x JOIN edge ON x = e
SELECT /*+ BROADCAST(mid) */ * FROM big, mid, edge WHERE a = e AND x = e
SELECT /*+ SHUFFLE_HASH(mid) */ a, count(*) FROM big JOIN mid ON a = x GROUP BY a
SELECT * FROM big JOIN (SELECT y FROM (SELECT /*+ BROADCAST(mid) */ * FROM mid) GROUP BY y) ON a = y
SELECT * FROM big JOIN (SELECT /*+ BROADCAST(mid) */ x FROM mid UNION ALL SELECT x FROM mid) ON a = x
SELECT /*+ MERGE(small) */ * FROM small JOIN tiny ON s = u
SELECT /*+ MERGE(p) */ * FROM range(0, 9, 1, 1) p JOIN range(0, 8, 1, 1) q ON p.id = q.id
spark.sql.join.preferSortMergeJoin=false | SELECT a FROM big JOIN mid ON a = x
spark.sql.join.preferSortMergeJoin=false spark.sql.shuffle.partitions=2 | SELECT a FROM big JOIN mid ON a = x
spark.sql.join.preferSortMergeJoin=false spark.sql.autoBroadcastJoinThreshold=-1 | SELECT * FROM small JOIN tiny ON s = u
spark.sql.autoBroadcastJoinThreshold=-1 | SELECT * FROM small JOIN tiny ON s < u
spark.sql.autoBroadcastJoinThreshold=-1 | SELECT * FROM small LEFT JOIN tiny ON s < u
