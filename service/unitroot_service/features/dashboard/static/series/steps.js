// The tests that the analysis itself ran.

import { catalogue } from "../kit/api.js";
import { paragraph } from "../kit/dom.js";
import { prose } from "../kit/messages.js";
import { trendOf, TRENDS } from "./footing.js";
import { testTable } from "./test_table.js";

// Why the verdict does not rest on this step, if it does not.
function reasonAside(analysis, index) {
  const kind = ({ differences, result }) => [differences, result.null_hypothesis, result.settings.trend].join();
  const step = analysis.steps[index];
  const { trend } = step.result.settings;
  if (!trend) return "can warn, but does not change the verdict";
  if (!step.differences && trend !== trendOf(analysis)) return `set aside for the test around ${TRENDS[trendOf(analysis)]}`;
  return analysis.steps.slice(index + 1).some((later) => kind(later) === kind(step)) && "checked again below";
}

export async function stepsView(analysis) {
  const titles = new Map((await catalogue()).tests.map(({ name, title }) => [name, title]));
  const rows = analysis.steps.map(({ question, result }, index) => {
    const reason = reasonAside(analysis, index);
    const note = [titles.get(result.test), reason].filter(Boolean).join(": ");
    return { label: question, note, result, isAside: Boolean(reason) };
  });
  const adjustments = analysis.adjustments.map(({ message }) => message).join(" ");
  return [paragraph("muted", adjustments && prose(adjustments)), testTable([{ rows }], analysis.level)];
}
