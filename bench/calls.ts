import { strict as assert } from "node:assert";
import type { Measurement } from "./harness.js";
import { type Cost, type World, withWorld } from "./support/world.js";

const SWEEP_SECONDS = 5 * 60;

export function measure(): Promise<Measurement[]> {
  return withWorld(async (world) => {
    const sweep = await idleSweep(world);
    const sha = await world.commit({ "app/life.txt": "one\n" });
    let pull = 0;
    const life = await world.costOf(async () => {
      pull = await world.openPull("change", sha);
      await world.act("reviewer", `POST issues/${pull}/comments`, { body: `/approve ${sha}` });
    });
    assert.equal(await world.conclusionAt(sha), "success");

    const again = await world.costOf(() =>
      world.act("author", `PATCH pulls/${pull}`, { body: "Reworded." }),
    );
    const idle = await world.costOf(async () => {
      await world.act("reviewer", `POST issues/${pull}/comments`, { body: "Thanks!" });
      await world.act("author", `POST issues/${pull}/labels`, { labels: ["nice"] });
      await world.openIssue({ body: "No unit." });
    });

    const writes = again.calls.filter(({ write }) => write);
    return [
      counted("Judging again when nothing changed", again.calls, 1),
      { ...counted("Writes among them", writes, 0), beside: "" },
      counted("A push: facts, check, comment and dispatch", await push(world, 1), 6),
      counted("A push of 250 files", await push(world, 250), 9),
      counted("A pull request's life: open, evidence, approval", life.calls, 18),
      counted("Events that can't matter: a remark, a label, a plain issue", idle.calls, 0),
      counted("A sweep of one idle repository", sweep.calls, null),
      processorTime("That sweep's CPU", sweep),
      processorTime("That life's CPU", life),
    ];
  });
}

/** The first sweep reads back the issue that the App has just opened. */
async function idleSweep(world: World): Promise<Cost> {
  const sweep = (): Promise<unknown> =>
    world.act("admin", "POST /_sandbox/clock", { advance_seconds: SWEEP_SECONDS });
  await sweep();
  return world.costOf(sweep);
}

/** The calls up to the first that asks for the run's results. */
async function push(world: World, files: number): Promise<Cost["calls"]> {
  const branch = `push-${files}`;
  await world.openPull(branch, await world.commit({ "NOTES.md": `${files}\n` }));
  const changes = Array.from({ length: files }, (_, index) => [`app/${index}.txt`, `${index}\n`]);
  const sha = await world.commit(Object.fromEntries(changes));
  const { calls } = await world.costOf(() => world.push(branch, sha));
  const results = calls.findIndex(({ path }) => path.includes("/actions/runs/"));
  assert.ok(results > 0, "The push ran no check.");
  return calls.slice(0, results);
}

function processorTime(work: string, { cpuMs }: Cost): Measurement {
  return { work, value: cpuMs, unit: "ms", target: null, beside: "App and database, just started" };
}

function counted(work: string, calls: Cost["calls"], atMost: number | null): Measurement {
  const writes = calls.filter(({ write }) => write).length;
  const graphql = calls.filter(({ path }) => path.endsWith("/graphql")).length;
  return {
    work,
    value: calls.length,
    unit: calls.length === 1 ? "call" : "calls",
    target: atMost === null ? null : { atMost },
    beside:
      calls.length === 0
        ? ""
        : `reads ${calls.length - writes}, writes ${writes}; GraphQL ${graphql}`,
  };
}
