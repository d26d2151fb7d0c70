// The runs whose reports are checked, with their simulated data.

/** A header that would run a script, end the data, or fetch a file, if it were ever taken for markup. */
export const MARKUP = "<script>window.injected=1</script><img src=absent.png><!--";

/** Returns seeded noise with a standard deviation of 1. */
function noise(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

function csv(header, count, row) {
  const gauss = noise(12345);
  return [header, ...Array.from({ length: count }, (_, index) => row(index, gauss).join(","))].join("\n") + "\n";
}

const DECAY = "parameter k = 1 in [0.01, 10]\ny' = -k*y\ny(0) = 3 in [0, 20]\nobserve y\nreport half_life = log(2)/k\n";
const decay = header => csv(`t,${header}`, 14, (i, gauss) => [i / 2, (4 * Math.exp(-0.35 * i) + 0.15 * gauss()).toFixed(3)]);

const ROOM = `time in h
parameter tau = 10 in [1, 100]
parameter gain = 1 in [0.01, 10]
input outdoor, heating: hold
T' = (outdoor - T)/tau + gain*heating
T(start) = 19 in [10, 30]
observe indoor = T
`;

/** Two weeks of hours over a change of the clocks, with one wrong reading. */
function room() {
  let indoor = 19;
  return csv("date,outdoor (°C),heating (kW),indoor (°C)", 336, (hour, gauss) => {
    const outdoor = (6 + 4 * Math.sin(hour / 3.82) + 2 * Math.sin(hour / 30)).toFixed(2);
    const heating = hour % 24 > 5 && hour % 24 < 21 ? 2.5 : 0.5;
    const date = new Date(Date.UTC(2024, 2, 24, hour)).toISOString();
    const row = [date, outdoor, heating, (indoor + 0.08 * gauss() + (hour === 100 ? 2 : 0)).toFixed(2)];
    indoor += (Number(outdoor) + 30 * 0.25 * heating - indoor) * (1 - Math.exp(-1 / 30));
    return row;
  });
}

const SPIKE_ROW = 654321;

/**
 * Each case has its files, its arguments, the least number of charts, and what the page must say. `hover` is what the first
 * chart must show at its middle, or at the values in `at`. `band` asks for a confidence band wide enough to be seen.
 * `onPhone` names the columns that a phone must show without scrolling.
 */
export const CASES = {
  fit: {
    files: () => ({ "room.model": ROOM, "room.csv": room() }),
    run: ["fit", "room.model", "room.csv", "--holdout", "0.2", "--zone", "Europe/Paris"],
    charts: 4,
    says: ["The fit converged", "indoor (°C)", "2024-03-28 05:00:00", "Inputs", "Correlations"],
    at: { x: Date.UTC(2024, 3, 2, 12) / 1000 },
    hover: /^2024-04-02 14:00:00 /,
  },
  profile: {
    files: () => ({ "decay.model": DECAY, "<script>.csv": decay("<script>") }),
    run: ["profile", "decay.model", "<script>.csv", "--column", "y=<script>"],
    charts: 7,
    says: ["95% profile interval", "\t<script>\t", "--column 'y=<script>'"],
    band: true,
    at: { x: 3 },
    hover: /^t = 3\n95% confidence band: .*\nmodel: .*\nmeasured: /,
  },
  sample: {
    files: () => ({ "decay.model": DECAY, "<script>.csv": decay("<script>") }),
    run: ["sample", "decay.model", "<script>.csv", "--column", "y=<script>"],
    charts: 12,
    says: ["The chains agree", "Marginals", "Pairs", "Traces", "half_life"],
    band: true,
    at: { x: 3 },
    hover: /^t = 3\n95% of measurements: .*\n95% of the model: .*\nmedian: .*\nmeasured: /,
  },
  function: {
    files: () => ({
      "source.model": `# ${MARKUP}\nparameter a(t) = 1 in [0, 5]: knots 15, penalty h2 0.001\ny' = a - y\ny(0) = 0\nobserve y\n`,
      "source.csv": csv(`t,${MARKUP}`, 80, (i, gauss) => {
        const t = i / 10;
        return [t, (2 + (Math.sin(t) - Math.cos(t)) / 2 - 1.5 * Math.exp(-t) + 0.03 * gauss()).toFixed(3)];
      }),
    }),
    run: ["fit", "source.model", "source.csv", "--column", "y=2"],
    charts: 5,
    says: ["Unknown functions", "a(t)", `\t${MARKUP}\t`, `# ${MARKUP}`],
    hover: /^t = /,
  },
  regression: {
    files: () => ({
      "uptake.model": "parameter top = 1e-20 in [0, 1e-18]\nparameter half = 1 in [0, 100]\ninput dose\nobserve rate = top*dose/(half + dose)\n",
      "uptake.csv": csv("dose (mM),rate", 24, (i, gauss) => {
        const dose = 1 + ((i * 5) % 12) * 2;
        return [dose, ((3e-20 * dose) / (4 + dose) + 1e-21 * gauss()).toPrecision(4)];
      }),
    }),
    run: ["fit", "uptake.model", "uptake.csv"],
    charts: 3,
    says: ["the data determines every parameter"],
    band: true,
    at: { x: 1.1 },
    hover: /^dose \(mM\) = 11\n[^]*measured: [\d.]+e-20/,
  },
  million: {
    files: () => ({
      "wave.model": "parameter a = 1\nparameter b = 0\nobserve y = a*sin(t/5e4) + b\n",
      "wave.csv": csv("t,y", 1e6, (i, gauss) => [i, i === SPIKE_ROW ? 9.25 : (2 * Math.sin(i / 5e4) + 0.2 * gauss()).toFixed(4)]),
    }),
    run: ["fit", "wave.model", "wave.csv"],
    charts: 3,
    says: ["Thinned from 1,000,000 points"],
    at: { x: SPIKE_ROW / 1e5, y: 9.25 },
    hover: /measured: 9\.25\b/,
  },
  compare: {
    files: () => ({ "room.csv": room().replace("indoor (°C)", "<script>") }),
    run: ["thermal", "compare", "room.csv", "--column", "indoor=<script>", "--network", "r1c1", "--network", "TiTe", "--from", "2024-03-29"],
    charts: 4,
    says: ["The heat loss is", "Recommended: r1c1", "Free run", "MJ/K", "\t<script>\t"],
    onPhone: ["Heat loss (W/K)"],
    hover: /^2024-04-0\d [^]*model: /,
  },
  building: {
    files: () => ({ "room.csv": room() }),
    run: ["thermal", "fit", "r1c1", "room.csv", "--hold", "heating", "--stochastic", "--title", MARKUP],
    charts: 6,
    says: [MARKUP, "The heat loss is", "in a free run", "2024-03-28 04:00:00", "measured as indoor"],
    onPhone: ["When"],
    hover: /\nfree run: /,
  },
  simulate: {
    files: () => ({ "room.model": ROOM, "room.csv": room().replace("indoor (°C)", "<script>") }),
    run: ["simulate", "room.model", "room.csv", "--set", "tau=28", "--set", "gain=0.26", "--column", "indoor=<script>"],
    charts: 4,
    says: ["The simulation ran to its end", "Inputs", "<script>"],
    hover: /^2024-03-3\d .*\nmeasured: .*\nsimulated: /,
  },
  validate: {
    files: () => ({ "noisy.model": "x' = -x/2: noise 0.3\nx(start) = first(y): sd 0.1\nobserve y = x: sd 0.1\n", "noisy.csv": decay("<script>") }),
    run: ["validate", "noisy.model", "noisy.csv", "--column", "y=<script>", "--ahead", "1"],
    charts: 2,
    says: ["Run on the inputs alone", "95% band", "<script>"],
    hover: /95% band: .* to .*\nmeasured: .*\nfree run: /,
  },
  enclose: {
    files: () => ({
      "chain.model": "parameter k in [0.5, 0.9]\ny' = -k*y\nz' = k*y - z/2\ny(0) in [3, 5]\nz(0) = 0\nobserve y: within 0.5\n",
      "chain.csv": decay("<script>"),
    }),
    run: ["enclose", "chain.model", "chain.csv", "--column", "y=<script>"],
    charts: 2,
    says: ["proved to lie within these bounds", "measured <script>"],
    hover: /guaranteed bounds: \[/,
  },
  invert: {
    files: () => ({
      "pair.model": "parameter p in [0.1, 3]\nparameter q in [0.1, 3]\nobserve y = 2*exp(-p*t) + 2*exp(-q*t): within 0.15\n",
      "pair.csv": csv("t,<script>", 8, i => [i / 2, (2 * Math.exp(-0.2 * i) + 2 * Math.exp(-0.9 * i)).toFixed(2)]),
    }),
    run: ["invert", "pair.model", "pair.csv", "--column", "y=<script>", "--precision", "0.5%"],
    charts: 1,
    says: ["at least 2 separate sets", "Separate parts", "y=<script>"],
    at: { x: 0.4, y: 1.8 },
    hover: /^inner\np in \[/,
  },
  image: {
    files: () => ({
      "arm.model": "# <script>\nparameter a in [0, 1.5]\nparameter b in [0.3, 2.5]\nreport x = 2*cos(a) + cos(a + b)\nreport y = 2*sin(a) + sin(a + b)\n",
    }),
    run: ["image", "arm.model"],
    charts: 1,
    says: ["Every value of the formulas", "# <script>"],
    at: { x: 1, y: 2 },
    hover: /^may be reached\nx in \[/,
  },
};
