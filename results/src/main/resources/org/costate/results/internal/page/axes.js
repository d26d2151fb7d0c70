// Axes, and numbers and dates as text. uPlot is handed places of ordinary size, whatever the size of the values.

const FONT = '12px system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';

function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
}

function numberText(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** Writes guaranteed bounds, rounded outward. An end that is null is infinite. */
function boundsText(lower, upper) {
  const lost = Math.log10(Math.max(-lower, upper) / (upper - lower));
  const digits = Math.min(14, 5 + (lost > 0 ? Math.floor(lost) : 0));
  const end = (value, side) => {
    if (value === null) return side < 0 ? "-inf" : "inf";
    const rounded = Number(value.toPrecision(digits));
    // A decimal that reads as the same double may still lie inside it, unless it is a short binary fraction.
    const safe = side * (rounded - value) > 0 || (rounded === value && Number.isInteger(value * 1024) && Math.abs(value) < 1e9);
    const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
    return numberText(safe ? rounded : rounded + side * unit, digits);
  };
  return `[${end(lower, -1)}, ${end(upper, 1)}]`;
}

function extent(columns) {
  let low = Infinity;
  let high = -Infinity;
  for (const column of columns) {
    for (const value of column) {
      if (Number.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

function grouped(digits) {
  return Number(digits).toLocaleString("en-US");
}

function linearScale(columns) {
  const [low, high] = extent(columns);
  const unit = 10 ** Math.max(-300, Math.floor(Math.log10(Math.max(-low, high) || 1)));
  return {
    place: value => value / unit,
    value: place => place * unit,
    ticks: { values: (plot, places) => places.map(place => numberText(place * unit, 14).replace(/^-?\d{5,}$/, grouped)) },
  };
}

function wholeScale() {
  const incrs = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].flatMap(power => [power, 2 * power, 5 * power]);
  return { place: value => value, value: place => place, ticks: { incrs, values: (plot, places) => places.map(String) } };
}

function logScale() {
  const splits = (plot, axis, low, high, step) => {
    const places = [];
    const stride = Math.ceil(step);
    for (let power = Math.floor(low / stride) * stride; power <= high; power += stride) {
      const factors = step > 0.25 ? [1] : step > 0.05 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9];
      places.push(...factors.map(factor => power + Math.log10(factor)));
    }
    const inside = places.filter(place => place >= low && place <= high);
    return inside.length > 1 ? inside : [0.2, 0.5, 0.8].map(share => low + share * (high - low));
  };
  return {
    place: value => (value > 0 ? Math.log10(value) : null),
    value: place => 10 ** place,
    ticks: { splits, values: (plot, places) => places.map(place => numberText(10 ** place, 4)) },
  };
}

/** Dates are shown as the data had them, wherever the reader is. */
function dateScale({ origin, secondsPerUnit, zone }) {
  const place = time => origin + time * secondsPerUnit;
  // Swedish writes dates as ISO 8601 does.
  const format = new Intl.DateTimeFormat("sv-SE", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
  const stamp = seconds => {
    const milliseconds = Math.round(seconds * 1000);
    const fraction = ((milliseconds % 1000) + 1000) % 1000;
    return format.format(milliseconds) + (fraction ? "." + String(fraction).padStart(3, "0") : "");
  };
  const values = (plot, places, axis, space, step) => {
    const stamps = places.map(seconds => stamp(seconds).split(" "));
    return stamps.map(([day, clock], index) => {
      if (step >= 86400) return day.slice(0, step >= 365 * 86400 ? 4 : step >= 28 * 86400 ? 7 : 10);
      const newDay = index === 0 || stamps[index - 1][0] !== day;
      return (step >= 60 ? clock.slice(0, 5) : clock) + (newDay ? "\n" + day : "");
    });
  };
  return {
    place,
    value: seconds => (seconds - origin) / secondsPerUnit,
    text: time => `${stamp(place(time))} (t = ${time})`,
    tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), zone),
    ticks: { values, space: 84, size: (plot, labels) => (labels?.[0]?.includes("\n") ? 40 : 24) },
  };
}

function shortened(text, most) {
  const letters = [...text];
  return letters.length <= most ? text : letters.slice(0, most - 1).join("") + "…";
}

/** Returns how an axis turns values into places and text, and uPlot's options for it at this length in pixels. */
function makeScale(axis, columns, upright, length) {
  const makers = { LOG: logScale, WHOLE: wholeScale, DATE: () => dateScale(axis) };
  const scale = (makers[axis.scale] ?? linearScale)(columns);
  const line = { stroke: colour("grid"), width: 1 };
  const longest = labels => Math.max(4, ...(labels ?? []).map(label => label.length));
  return {
    text: value => `${axis.label} = ${numberText(value, 12)}`,
    ...scale,
    place: value => (value === null ? null : scale.place(value)),
    options: {
      show: axis.scale !== "HIDDEN",
      label: shortened(axis.label, Math.floor((length - 30) / 7)),
      labelSize: 18,
      font: FONT,
      labelFont: FONT,
      stroke: colour("muted"),
      grid: line,
      ticks: { ...line, size: 4 },
      gap: 3,
      space: upright ? 28 : Math.min(72, Math.max(56, length / 8)),
      size: upright ? (plot, labels) => 12 + 7 * longest(labels) : 24,
      ...scale.ticks,
    },
  };
}

/** Widens a range by a share of it, and gives a single value some room. */
function padded([low, high], share) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > 1e-12 * size ? (high - low) * share : 0.1 * Math.min(size || 1, 1e4);
  return [low - room, high + room];
}
