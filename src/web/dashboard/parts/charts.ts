import { html } from "hono/html";
import type { History } from "../../../app/views/history.js";
import type { ChartedRun } from "../../../app/views/project.js";
import { WORST_FIRST } from "../../../model/status.js";
import { counted, timeSpan } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import { type Tone, toneOf } from "./pill.js";
import { minuteOf } from "./text.js";

const SLOTS = 30;

/** Worse stands taller, so that the charts can be read without colour. */
const HEIGHTS = { FAIL: 1, WARN: 0.75, PASS: 0.5, none: 0.15 };

interface Bar {
  /** From 0 to 1. */
  height: number;
  tone: Tone;
  hint: string;
}

const NO_RUN: Bar = { height: 0.04, tone: "plain", hint: "No run" };

export function historyChart(history: History): Html {
  const bars = history.map(({ day, status }) => ({
    height: HEIGHTS[status ?? "none"],
    tone: toneOf(status),
    hint: `${day}: ${status ?? "not known"}`,
  }));
  const days = WORST_FIRST.flatMap((status) => {
    const { length } = history.filter((day) => day.status === status);
    return length > 0 ? [`${length} ${status.toLowerCase()}`] : [];
  });
  return chart("strip", bars, `Last ${history.length} days: ${days.join(", ")}`);
}

export function durationChart(runs: readonly ChartedRun[]): Html {
  const sorted = runs.map(({ duration_ms }) => duration_ms).sort((a, b) => a - b);
  const [median = 0, longest = 0] = [sorted[Math.floor(sorted.length / 2)], sorted.at(-1)];
  const bars = runs.map(
    ({ duration_ms, finished_at }): Bar => ({
      height: Math.max(0.03, duration_ms / Math.max(1, longest)),
      tone: "busy",
      hint: `${minuteOf(finished_at)}: ${timeSpan(duration_ms)}`,
    }),
  );
  return chart("bars", bars, `Duration: median ${timeSpan(median)}, longest ${timeSpan(longest)}`);
}

export function flakinessChart(runs: readonly ChartedRun[]): Html {
  const bars = runs.map(({ status, flaked, finished_at }) => ({
    height: HEIGHTS[status],
    tone: toneOf(status),
    hint: `${minuteOf(finished_at)}: ${status}${flaked ? ", on a tree that also passed" : ""}`,
  }));
  const failed = runs.filter(({ status }) => status === "FAIL").length;
  const flaked = runs.filter((run) => run.flaked).length;
  const tail = failed > 0 ? `, ${flaked || "none"} on a tree that also passed` : "";
  return chart(
    "bars",
    bars,
    `Flakiness: ${failed} of ${counted(runs.length, "run")} failed${tail}`,
  );
}

/** The newest bar is at the right. The caption says in words what the bars show. */
function chart(kind: "strip" | "bars", bars: readonly Bar[], caption: string): Html {
  const unused = Array.from({ length: SLOTS - bars.length }, () => NO_RUN);
  const shapes = [...unused, ...bars].map(({ height, tone, hint }, index) => {
    const [x, tall] = [index * 10, Math.round(height * 100)];
    return html`<rect class="${tone}" x="${x + 1}" y="${100 - tall}" width="8" height="${tall}"><title>${hint}</title></rect>`;
  });
  return html`<figure>
    <svg class="${kind}" role="img" aria-label="${caption}" viewBox="0 0 ${SLOTS * 10} 100" preserveAspectRatio="none">${shapes}</svg>
    <figcaption aria-hidden="true">${caption}</figcaption>
  </figure>`;
}
