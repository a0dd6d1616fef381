// The tests that the analysis itself ran.

import { testTitles } from "../kit/api.js";
import { paragraph } from "../kit/dom.js";
import { prose } from "../kit/messages.js";
import { testTable } from "./test_table.js";

export async function stepsView({ steps, adjustments, level }) {
  const titles = await testTitles();
  const rows = steps.map(({ question, result }) => ({ label: question, note: titles.get(result.test), result }));
  return [paragraph("muted", prose(adjustments.map(({ message }) => message).join(" "))), rows.length > 0 && testTable([{ rows }], level)];
}
