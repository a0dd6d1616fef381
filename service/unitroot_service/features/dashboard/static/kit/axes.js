// Where a chart's values stand, and which of them are labelled.

const PERIOD = /^(\d{4})-?([QHW])(\d+)$/;
const PERIODS_A_YEAR = { Q: 4, H: 2, W: 53 };
// In pixels: a letter of a label, and the least distance between labels above one another.
const [LETTER, LINE] = [8, 24];

// plotly reads markup in labels.
export const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Years, quarters, half-years and weeks as fractional years; plotly reads the other dates itself.
// Undated values stand at their positions, which count from 0 as the API's messages do.
export function timeAxis({ dates, values, positions = values.map((_, index) => index) }) {
  if (!dates) return { x: positions, type: "linear", isCount: true };
  const text = dates.map(plain);
  if (/^\d{4}-\d\d/.test(dates[0])) return { x: dates, text, type: "date" };
  const x = dates.map((date) => {
    const [, year, letter, number] = PERIOD.exec(date) ?? [];
    return year ? Number(year) + (number - 1) / PERIODS_A_YEAR[letter] : Number(date);
  });
  return x.every(Number.isFinite) ? { x, text, type: "linear", isCount: true } : { x: positions, text, type: "linear" };
}

export const pointsAt = ({ x, text }, positions) => ({ x: positions.map((at) => x[at]), text: text && positions.map((at) => text[at]) });

// The least of 1, 2, 5, 10, 20 and so on that is no less than `least`.
function roundStep(least) {
  const unit = 10 ** Math.floor(Math.log10(least));
  return unit * [1, 2, 5, 10].find((factor) => factor * unit >= least);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

// Whole years or positions where there are enough of them, and otherwise the series' own dates.
export function timeTicks({ x, text, type, isCount }, width) {
  if (type === "date") return {};
  const room = (label) => Math.max(Math.floor(width / ((label.length + 5) * LETTER)), 2);
  const [first, last] = [x[0], x.at(-1)];
  if (isCount && (last - first >= 3 || !text)) {
    const tickvals = multiples(roundStep(Math.max((last - first) / room(last.toFixed()), 1)), first, last);
    return { tickvals, ticktext: tickvals.map(String) };
  }
  const every = Math.ceil(x.length / room(text.at(-1)));
  const chosen = (entries) => entries.filter((_, index) => index % every === 0);
  return { tickvals: chosen(x), ticktext: chosen(text) };
}

function tickText(value) {
  if (value < 1e-4 || value >= 1e15) return value.toExponential();
  return value.toLocaleString("en", { maximumSignificantDigits: 12, notation: value >= 1e6 ? "compact" : "standard" });
}

// plotly labels every digit of a decade, however little room there is.
export function logTicks(columns, height) {
  const values = columns.flat().filter((value) => value > 0);
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((one, other) => pick(one, other), values[0]));
  const [decades, most] = [Math.log10(high / low), Math.max(height / LINE, 2)];
  if (!(decades > 0)) return {};
  let tickvals;
  if (decades < 1) {
    // Even steps are closest at the top.
    tickvals = multiples(roundStep(high * (1 - 10 ** (-decades / most))), low, high);
  } else {
    const factors = [[1, 2, 5], [1, 3], [1]].find(({ length }) => length === 1 || decades * length * 1.1 <= most);
    const powers = multiples(Math.ceil(decades / most), Math.log10(low) - 1, Math.log10(high));
    tickvals = powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
  }
  return { tickvals, ticktext: tickvals.map(tickText) };
}
