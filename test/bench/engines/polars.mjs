import pl from "nodejs-polars";

export function load(files) {
  const frames = Object.entries(files).map(([name, file]) => [name, pl.readParquet(file)]);
  const plan = (item) => item.polars(pl, Object.fromEntries(frames.map(([name, frame]) => [name, frame.lazy()])));
  const totals = (item, lazy) =>
    lazy
      .select(pl.len().alias("rows"), ...item.sums.map((column) => pl.col(column).cast(pl.Float64).sum()))
      .collectSync()
      .row(0);
  return {
    summed: (item) => totals(item, plan(item)),
    stored(item) {
      const result = plan(item).collectSync();
      return () => totals(item, result.lazy());
    },
    in(item, objects) {
      const frame = pl.readRecords(objects);
      return () => totals(item, frame.lazy());
    },
    out: () => frames[0][1].toRecords(),
  };
}
