// Fills each figure from the data that the page carries.

const MOST_MARKERS = 60;

/** A confidence band this many times taller than the rest is cut off, so that the data can still be seen. */
const TALLEST_BAND = 4;

function prepare(chart, holder) {
  chart.layers = chart.tables.flatMap(table => table.layers.map(layer => ({ layer, x: table.x, table })));
  const boxes = chart.pavings.flatMap(paving => paving.boxes);
  const xs = [...chart.tables.map(table => table.x), boxes.flatMap(box => box.slice(0, 2))];
  const ys = [...chart.layers.flatMap(({ layer }) => layer.columns), boxes.flatMap(box => box.slice(2))];
  chart.scales = { x: makeScale(chart.x, xs, false, holder.clientWidth), y: makeScale(chart.y, ys, true, holder.clientHeight) };
  const placed = (columns, scale) => extent(columns.map(column => column.map(scale.place)));
  chart.extents = { x: placed(xs, chart.scales.x), y: placed(ys, chart.scales.y) };
  const solid = chart.layers.filter(({ layer }) => layer.shape !== "band").flatMap(({ layer }) => layer.columns);
  const [low, high] = placed(solid, chart.scales.y);
  chart.showsWholeBand = chart.extents.y[1] - chart.extents.y[0] <= TALLEST_BAND * (high - low) || low === high;
}

/** uPlot wants one x for all series. It joins a line across an undefined value, and breaks it at a null. */
function alignedData(chart) {
  if (chart.tables.length === 0) return [padded(chart.extents.x, 0), chart.extents.y];
  const rows = chart.tables.flatMap(table => table.x.map((x, row) => ({ place: chart.scales.x.place(x), table, row })));
  const sorted = rows.filter(({ place }) => place !== null).sort((first, second) => first.place - second.place);
  const columns = chart.layers.flatMap(({ layer, table }) =>
    layer.columns.map(column => sorted.map(at => (at.table === table ? chart.scales.y.place(column[at.row]) : undefined))));
  return [sorted.map(({ place }) => place), ...columns];
}

function seriesOptions(chart, { layer, x }) {
  const tint = colour(layer.colour);
  const nothing = { show: false };
  const dots = size => ({ show: true, size, width: 0, fill: tint, stroke: tint });
  switch (layer.shape) {
    case "points": {
      const size = layer.colour === "outlier" ? 7 : x.length > 3000 ? 2 : x.length > 300 ? 3.5 : 6;
      return [{ stroke: tint, paths: () => null, points: dots(size) }];
    }
    case "bars":
      return [{ fill: tint, width: 0, paths: uPlot.paths.bars({ size: [0.6, 12] }), points: nothing }];
    case "cloud":
      return [{ stroke: tint, width: 1.25, points: nothing }];
    case "steps":
      return [{ stroke: tint, width: 1.25, paths: uPlot.paths.stepped({ align: 1 }), points: nothing }];
    case "band":
      return layer.columns.map(() => ({ stroke: tint, width: 0.5, points: nothing, auto: chart.showsWholeBand }));
    case "bounds":
      return layer.columns.map(() => ({ stroke: colour("model"), width: 0.75, points: nothing }));
    default: {
      const marked = x.length === 1 || (layer.shape === "path" && x.length <= MOST_MARKERS);
      return [{ stroke: tint, width: x.length > 500 ? 1.25 : 1.75, points: marked ? dots(5) : nothing }];
    }
  }
}

function heightRange(chart, low, high) {
  const { place } = chart.scales.y;
  if (chart.pavings.length > 0 || low === null) return padded(chart.extents.y, 0.04);
  const rules = chart.rules.filter(rule => rule.axis === "y").map(rule => place(rule.value));
  const top = chart.ceiling > 0 ? Math.min(high, place(chart.ceiling)) : high;
  return padded(extent([[low, top], rules]), 0.07);
}

function plotOptions(chart, holder) {
  const series = [{}];
  const bands = [];
  for (const entry of chart.layers) {
    series.push(...seriesOptions(chart, entry).map(options => ({ ...options, pxAlign: 0 })));
    if (entry.layer.columns.length === 2) {
      bands.push({ series: [series.length - 1, series.length - 2], fill: colour(entry.layer.colour) });
    }
  }
  const paved = chart.pavings.length > 0;
  const barred = chart.layers.some(({ layer }) => layer.shape === "bars");
  const widthRange = (plot, low, high) => (barred ? [low - 0.7, high + 0.7] : padded([low, high], paved ? 0.04 : 0.012));
  return {
    width: holder.clientWidth,
    height: holder.clientHeight,
    padding: [8, chart.x.scale === "DATE" ? 34 : 20, 0, 0],
    series: paved ? [{}, { paths: () => null, points: { show: false } }] : series,
    bands,
    tzDate: chart.scales.x.tzDate,
    scales: {
      x: { time: chart.x.scale === "DATE", range: widthRange },
      y: { range: (plot, low, high) => heightRange(chart, low, high) },
    },
    axes: [chart.scales.x.options, chart.scales.y.options],
    legend: { show: false },
    cursor: {
      y: paved,
      points: { show: false },
      drag: { x: true, y: paved && chart.y.scale !== "HIDDEN", dist: 4 },
      ...(chart.link && { sync: { key: chart.link, scales: ["x", null] } }),
    },
    hooks: { draw: [drawPavings, drawWhiskers, drawRules].map(draw => plot => draw(plot, chart)) },
  };
}

const { charts } = JSON.parse(document.getElementById("data").textContent);
for (const holder of document.querySelectorAll(".plot")) {
  const fold = holder.closest("details");
  if (fold) fold.addEventListener("toggle", () => drawChart(holder), { once: true });
  else drawChart(holder);
}

function drawChart(holder) {
  const chart = charts[holder.dataset.chart];
  prepare(chart, holder);
  const plot = new uPlot(plotOptions(chart, holder), alignedData(chart), holder);
  holder.plot = plot;
  attachHover(plot, chart);
  new ResizeObserver(() => {
    const size = { width: holder.clientWidth, height: holder.clientHeight };
    if (!matchMedia("print").matches && size.width !== plot.width) plot.setSize(size);
  }).observe(holder);
}
