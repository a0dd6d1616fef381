// Tables as CSV that a spreadsheet cannot take for formulas. The rule is that of the jobs' CSV.

// A spreadsheet set to another separator, or careless of quotes, starts a new cell after ; , or a tab.
const FORMULA_START = /(^|[;,\t\r\n])(["\p{C}\p{Z}]*)(?=[=+\-@＝＋－＠])/gu;
// A blank or a control character in front does not stop every spreadsheet.
const UNSEEN_START = /^[\p{C}\p{Z}]/u;
// Without it, Excel reads the file in the local code page.
const BYTE_ORDER_MARK = "\ufeff";

function inert(text) {
  const marked = text.replace(FORMULA_START, "$1$2'");
  return UNSEEN_START.test(marked) ? `'${marked}` : marked;
}

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = inert(value);
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// The first row holds the headings.
export const asCsv = (rows) => BYTE_ORDER_MARK + rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");

export const fromRecords = (records) => [Object.keys(records[0]), ...records.map(Object.values)];

// Each column is a heading and its values.
export function fromColumns(columns) {
  const rows = columns[0][1].map((_, index) => columns.map(([, values]) => values[index]));
  return [columns.map(([heading]) => heading), ...rows];
}
