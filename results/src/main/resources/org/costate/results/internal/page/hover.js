// The values under the pointer. They are set as text, never as markup.

function pavingLines(plot, chart) {
  const x = chart.scales.x.value(plot.posToVal(plot.cursor.left, "x"));
  const y = chart.scales.y.value(plot.posToVal(plot.cursor.top, "y"));
  const holds = (low, high, value) => (low ?? -Infinity) <= value && value <= (high ?? Infinity);
  const flat = chart.y.scale === "HIDDEN";
  for (const paving of [...chart.pavings].reverse()) {
    const box = paving.boxes.find(sides => holds(sides[0], sides[1], x) && (flat || holds(sides[2], sides[3], y)));
    if (box) {
      const lines = [paving.label, `${chart.x.label} in ${boundsText(box[0], box[1])}`];
      return flat ? lines : [...lines, `${chart.y.label} in ${boundsText(box[2], box[3])}`];
    }
  }
  const lines = ["outside the set", `${chart.x.label} = ${numberText(x, 6)}`];
  return flat ? lines : [...lines, `${chart.y.label} = ${numberText(y, 6)}`];
}

/** Returns the row nearest the pointer. Height counts a little, so that a peak or one of several replicates can be picked. */
function nearestRow(plot, chart, table) {
  const heights = (table.layers.find(layer => ["points", "cloud"].includes(layer.shape)) ?? table.layers.at(-1)).columns[0];
  let best = { table, row: 0, distance: Infinity };
  table.x.forEach((x, row) => {
    const across = plot.valToPos(chart.scales.x.place(x), "x") - plot.cursor.left;
    const up = plot.valToPos(chart.scales.y.place(heights[row]) ?? 0, "y") - plot.cursor.top;
    const distance = Math.abs(across) + 0.05 * Math.min(Math.abs(up), 200);
    if (distance < best.distance) best = { table, row, distance };
  });
  return best;
}

function layerLine({ shape, label, columns }, row) {
  const values = columns.map(column => column[row]);
  if (shape === "bounds") return [`${label}: ${boundsText(...values)}`];
  return values.includes(null) ? [] : [`${label}: ${values.map(value => numberText(value, 12)).join(" to ")}`];
}

/** Returns the values at the nearest point, from every table that has one at that x. */
function seriesLines(plot, chart) {
  const found = chart.tables.map(table => nearestRow(plot, chart, table));
  const measured = found.find(one => one.distance < 12 && one.table.layers.some(layer => layer.shape === "points"));
  const nearest = measured ?? found.reduce((best, one) => (one.distance < best.distance ? one : best));
  const x = nearest.table.x[nearest.row];
  const lines = chart.tables.flatMap(table => {
    const row = table === nearest.table ? nearest.row : table.x.indexOf(x);
    return row < 0 ? [] : table.layers.flatMap(layer => layerLine(layer, row));
  });
  return [chart.scales.x.text(x), ...lines];
}

function attachHover(plot, chart) {
  const tip = document.createElement("div");
  tip.className = "tip";
  tip.hidden = true;
  plot.over.append(tip);
  let inside = false;
  plot.over.addEventListener("mouseenter", () => (inside = true));
  plot.over.addEventListener("mouseleave", () => {
    inside = false;
    tip.hidden = true;
  });
  (plot.hooks.setCursor ??= []).push(() => {
    const { left, top } = plot.cursor;
    tip.hidden = !inside || left < 0;
    if (tip.hidden) return;
    tip.textContent = (chart.pavings.length > 0 ? pavingLines : seriesLines)(plot, chart).join("\n");
    const leftward = left > plot.over.clientWidth / 2;
    tip.style.left = (leftward ? left - tip.offsetWidth - 12 : left + 12) + "px";
    tip.style.top = Math.max(0, top - tip.offsetHeight - 8) + "px";
  });
}
