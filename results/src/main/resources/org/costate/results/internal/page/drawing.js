// What uPlot does not draw by itself: boxes, the bounds at each instant, and dashed lines.

const MOST_WHISKERS = 150;

function clipped(plot, draw) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  draw(ctx, uPlot.pxRatio);
  ctx.restore();
}

/** Returns the canvas pixel of a value on the axis "x" or "y". A null lies beyond the chart on the given side. */
function pixel(plot, chart, axis, value, side) {
  const { min, max } = plot.scales[axis];
  const place = chart.scales[axis].place(value) ?? side * Infinity;
  return plot.valToPos(Math.max(2 * min - max, Math.min(2 * max - min, place)), axis, true);
}

function drawPavings(plot, chart) {
  clipped(plot, (ctx, ratio) => {
    for (const paving of chart.pavings) {
      ctx.fillStyle = colour(paving.colour);
      ctx.strokeStyle = "rgba(0, 0, 0, 0.18)";
      ctx.lineWidth = ratio / 2;
      const frames = paving.boxes.map(([left, right, bottom, top]) => {
        const x = Math.floor(pixel(plot, chart, "x", left, -1));
        const y = Math.floor(pixel(plot, chart, "y", top, 1));
        // The smallest box must still be seen.
        const width = Math.max(ratio, Math.ceil(pixel(plot, chart, "x", right, 1)) - x);
        return [x, y, width, Math.max(ratio, Math.ceil(pixel(plot, chart, "y", bottom, -1)) - y)];
      });
      frames.forEach(frame => ctx.fillRect(...frame));
      frames.filter(frame => Math.min(frame[2], frame[3]) > 7 * ratio).forEach(frame => ctx.strokeRect(...frame));
    }
  });
}

function drawWhiskers(plot, chart) {
  const { min, max } = plot.scales.x;
  for (const { layer, x } of chart.layers.filter(entry => entry.layer.shape === "bounds")) {
    const [lower, upper] = layer.columns;
    const inView = row => chart.scales.x.place(x[row]) >= min && chart.scales.x.place(x[row]) <= max;
    const rows = [...x.keys()].filter(inView);
    clipped(plot, (ctx, ratio) => {
      ctx.strokeStyle = colour("model");
      ctx.lineWidth = 1.5 * ratio;
      ctx.lineCap = "round";
      ctx.beginPath();
      for (const row of rows.length > MOST_WHISKERS ? [] : rows) {
        ctx.moveTo(pixel(plot, chart, "x", x[row]), pixel(plot, chart, "y", lower[row], -1) + 0.1);
        ctx.lineTo(pixel(plot, chart, "x", x[row]), pixel(plot, chart, "y", upper[row], 1));
      }
      ctx.stroke();
    });
  }
}

function drawRules(plot, chart) {
  const { left, top, width, height } = plot.bbox;
  clipped(plot, (ctx, ratio) => {
    ctx.strokeStyle = ctx.fillStyle = colour("ink");
    ctx.lineWidth = ratio * 0.75;
    ctx.setLineDash([4 * ratio, 4 * ratio]);
    ctx.font = FONT.replace("12px", 11 * ratio + "px");
    ctx.textAlign = "left";
    ctx.textBaseline = "top";
    for (const { axis, value, label } of chart.rules) {
      const at = pixel(plot, chart, axis, value, -1);
      const [x, y] = axis === "x" ? [at, top] : [left, at];
      ctx.beginPath();
      ctx.moveTo(x, y);
      ctx.lineTo(axis === "x" ? x : x + width, axis === "x" ? y + height : y);
      ctx.stroke();
      ctx.fillText(label, x + 4 * ratio, y + 2 * ratio);
    }
  });
}
