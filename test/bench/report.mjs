const NATIVE = ["duckdb", "polars"];

export const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

const among = (figures, engines) => engines.flatMap((engine) => figures[engine] ?? []);

/** Our time over the faster native engine's. */
export const timeRatio = ({ times }) => times.flintframe / Math.min(...among(times, NATIVE));
const memoryRatio = ({ memory }) => memory.flintframe / Math.max(...among(memory, NATIVE));

export function header(engines) {
  return `${"".padEnd(46)}${engines.map((engine) => `${engine} ms (MB)`.padStart(20)).join("")}   time  memory`;
}

export function line(row, engines) {
  const cells = engines.map((engine) =>
    (row.times[engine] ? `${row.times[engine].toFixed(0)} (${row.memory[engine].toFixed(0)})` : "-").padStart(20),
  );
  return `${row.name.padEnd(46)}${cells.join("")}${timeRatio(row).toFixed(2).padStart(7)}${memoryRatio(row).toFixed(2).padStart(8)}`;
}

export function summary(rows) {
  const lines = [];
  const add = (label, some, ratioOf) => {
    const rated = some.filter((row) => ratioOf(row) > 0 && Number.isFinite(ratioOf(row)));
    if (rated.length === 0) return;
    rated.sort((a, b) => ratioOf(a) - ratioOf(b));
    const mean = geometricMean(rated.map(ratioOf)).toFixed(2);
    const [least, most] = [rated[0], rated.at(-1)].map((row) => `${ratioOf(row).toFixed(2)} (${row.name})`);
    lines.push(`${label.padEnd(62)}${mean.padStart(6)}   from ${least} to ${most}`);
  };
  for (const group of new Set(rows.map((row) => row.group)))
    add(
      `${group}: time over the faster native engine's`,
      rows.filter((row) => row.group === group),
      timeRatio,
    );
  const withArquero = rows.filter((row) => row.times.arquero);
  add("Arquero's time over ours", withArquero, ({ times }) => times.arquero / times.flintframe);
  add("on Arquero's cases, our time over DuckDB's", withArquero, ({ times }) => times.flintframe / times.duckdb);
  add("Spark's time over ours", rows, ({ times }) => times.spark / times.flintframe);
  add(
    "peak memory over the larger native engine's",
    [...new Map(rows.map((row) => [row.memory, row])).values()],
    memoryRatio,
  );
  add("large joins: time on one thread over time on all", rows, ({ times }) => times.oneThread / times.flintframe);
  add("time over the time for a tenth of the rows", rows, ({ times }) => times.flintframe / times.tenth);
  return lines.join("\n");
}

/** A bar for each case, on a logarithmic scale: to the left we are faster, to the right slower. */
export function chart(rows) {
  const [labelWidth, perDoubling, rowHeight, top] = [330, 55, 15, 44];
  const x = (ratio) => labelWidth + perDoubling * (4 + Math.max(-4, Math.min(3, Math.log2(ratio))));
  const height = top + rows.length * rowHeight + 8;
  const grid = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8].map(
    (ratio) =>
      `<path d="M${x(ratio)} ${top - 6}V${height}" stroke="#ccc"/><text x="${x(ratio)}" y="${top - 10}" text-anchor="middle">${ratio < 1 ? `1/${1 / ratio}` : ratio}</text>`,
  );
  const bars = rows.map((row, i) => {
    const [ratio, y] = [timeRatio(row), top + i * rowHeight];
    const [left, right] = [x(Math.min(1, ratio)), x(Math.max(1, ratio))];
    return (
      `<text x="${labelWidth - 10}" y="${y + 9}" text-anchor="end">${row.name}</text>` +
      `<rect x="${left.toFixed(1)}" y="${y}" width="${(right - left).toFixed(1)}" height="11" fill="${ratio <= 1 ? "#2b7bba" : "#d9662b"}"/>` +
      `<text x="${(right + 4).toFixed(1)}" y="${y + 9}">${ratio.toFixed(2)}</text>`
    );
  });
  const title = `<text x="10" y="16" font-weight="bold">flintframe's time over the faster of DuckDB and Polars (lower is better)</text>`;
  const open = `<svg xmlns="http://www.w3.org/2000/svg" width="${x(8) + 40}" height="${height}" font-family="sans-serif" font-size="11">`;
  return [open, `<rect width="100%" height="100%" fill="white"/>`, title, ...grid, ...bars, "</svg>", ""].join("\n");
}
