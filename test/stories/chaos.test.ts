import { expect, test } from "vitest";
import { PLOTS } from "../support/chaos/plots.js";
import { playPlots } from "../support/chaos/run.js";

/** `npm run chaos` plays 200, and the calm run too. */
const pulls = Number(process.env.CHAOS_PULLS ?? PLOTS.length);
const seed = Number(process.env.CHAOS_SEED ?? 1);
const isFull = pulls > PLOTS.length;

const plots = Array.from({ length: pulls }, (_, index) => PLOTS[index % PLOTS.length]);
const played = (name: string) => plots.filter((plot) => plot.name.includes(name)).length;

const CALM = { name: "calm", roles: ["all"], seed: null };
const STORMS = [
  { name: "in a storm, on one process", roles: ["all"], seed },
  { name: "in a storm, on three processes", roles: ["web", "worker", "all"], seed },
];

test.for(isFull ? [CALM, ...STORMS] : STORMS)(
  `${pulls} pull requests end as they should: $name`,
  { timeout: 180_000 + pulls * 10_000 },
  async (weather) => {
    const seen = await playPlots({ ...weather, pulls });

    expect(seen).toMatchObject({
      conclusions: plots.map(({ ends }) => ends),
      falsePasses: [],
      twiceWritten: [],
      twiceDispatched: [],
      runs: 1 + played("proven") + played("failing evidence"),
      packets: played("packet"),
      frontierIssues: 1,
      lostDeliveries: { lost: [] },
      crashed: [],
      replay: { mismatches: [] },
    });
    expect(seen.lostDeliveries.of).toBeGreaterThan(pulls);
    expect(seen.replay.entries).toBeGreaterThan(pulls);
  },
);
