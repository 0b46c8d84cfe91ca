import type { ProjectEndpoint } from "../../../model/config/lookup.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { quote } from "../../gate/words.js";
import { counted } from "../../status/wording.js";
import type { History, Measure } from "../history.js";
import { byEndpoint, day, median, PLAIN, stillPasses } from "./parts.js";

const FEWEST_RUNS = 3;
const MOST_EARLY_RUNS = 5;
const WORSE_PER_CENT = 10;

interface Gauge {
  field: "findings" | "coverage";
  /** 1 where more is worse. */
  worse: 1 | -1;
  /** In a report with few findings, one more is always 10%. */
  smallest_change: number;
  shown(value: number): string;
  title(id: string): string;
  objective(id: string, was: string): string;
}

const GAUGES: Gauge[] = [
  {
    field: "findings",
    worse: 1,
    smallest_change: 2,
    shown: (value) => counted(Math.round(value), "finding"),
    title: (id) => `Reduce the findings of ${id}`,
    objective: (id, was) => `${id} reports at most ${was} again, with no rule turned off.`,
  },
  {
    field: "coverage",
    worse: -1,
    smallest_change: 1,
    shown: (value) => `${Number(value.toFixed(1))}% coverage`,
    title: (id) => `Restore the coverage of ${id}`,
    objective: (id, was) => `${id} reports at least ${was} again, with no file left out.`,
  },
];

export function qualitySignals(history: History): Signal[] {
  return byEndpoint(history, history.measures).flatMap(([target, runs]) =>
    GAUGES.flatMap((gauge) => trendOf(history, target, runs, gauge) ?? []),
  );
}

function trendOf(
  history: History,
  target: ProjectEndpoint,
  runs: readonly Measure[],
  { field, worse, smallest_change, shown, title, objective }: Gauge,
): Signal | null {
  const series = runs.flatMap(({ at, url, [field]: value }) =>
    value === null ? [] : [{ at, url, value }],
  );
  const [previous, last] = series.slice(-2);
  if (series.length < FEWEST_RUNS || previous === undefined || last === undefined) {
    return null;
  }
  const early = series.slice(0, Math.min(MOST_EARLY_RUNS, Math.floor(series.length / FEWEST_RUNS)));
  const was = median(early.map(({ value }) => value));
  const change = (last.value - was) * worse;
  // One bad run is no trend.
  const isSustained = (previous.value - was) * worse > 0;
  if (!isSustained || change < smallest_change || change * 100 < was * WORSE_PER_CENT) {
    return null;
  }
  const { endpoint_id } = target.endpoint;
  const telling = new Set([...early.slice(-2), ...series.slice(-FEWEST_RUNS)]);
  return {
    ...PLAIN,
    family: "quality_trend",
    key: `quality_trend:${endpoint_id}:${field}`,
    project_id: target.project_id,
    title: title(quote(endpoint_id)),
    objective: objective(quote(endpoint_id), shown(was)),
    next_pointer: "Compare the reports of an early run and the latest, and list what is new.",
    acceptance: stillPasses(target),
    reasoning: `On the default branch it has gone from ${shown(was)} to ${shown(last.value)} since ${day(history, early.at(-1)?.at ?? last.at)}.`,
    evidence: [...telling].map(({ at, url, value }) => ({
      text: `Had ${shown(value)} on ${day(history, at)}`,
      url,
    })),
    seen_at: previous.at,
  };
}
