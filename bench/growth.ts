import { strict as assert } from "node:assert";
import { figure, type Measurement, median, scaled } from "./harness.js";
import { addLedgerEntries, addRepositories, addUnits, type Range } from "./support/grow.js";
import { type World, withWorld } from "./support/world.js";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 9;
const BRANCH = "notes";

interface Stage {
  world: World;
  activeUnit: number;
  waitingUnit: number;
  closedUnit: number;
}

/** Prepares an event, and gives the way to set it off. `round` makes each one differ. */
type Event = (stage: Stage, round: number) => Promise<() => Promise<unknown>>;

interface Dimension {
  what: string;
  /** How many there are before the tenfold growth. */
  size: number;
  add(stage: Stage, range: Range): Promise<void>;
  event: { name: string; prepare: Event };
}

const PUSH: Dimension["event"] = {
  name: "A push",
  async prepare({ world }, round) {
    const sha = await world.commit({ "NOTES.md": `${round}\n` });
    return () => world.push(BRANCH, sha);
  },
};

const UNIT_EDIT: Dimension["event"] = {
  name: "A unit's edit",
  async prepare({ world, activeUnit }, round) {
    return () => world.act("author", `PATCH issues/${activeUnit}`, { body: unitBody(round) });
  },
};

/** Each grows on top of those before it. */
const DIMENSIONS: Dimension[] = [
  {
    what: "repositories",
    size: scaled(1_000),
    add: ({ world }, range) => addRepositories(world.db, range),
    event: PUSH,
  },
  {
    what: "ledger entries",
    size: scaled(10_000),
    add: ({ world }, range) => addLedgerEntries(world.db, range),
    event: PUSH,
  },
  {
    what: "closed units",
    size: scaled(1_000),
    add: ({ world, closedUnit }, range) => addUnits(world.db, closedUnit, range),
    event: UNIT_EDIT,
  },
  {
    what: "open units",
    size: scaled(100),
    add: ({ world, waitingUnit }, range) => addUnits(world.db, waitingUnit, range),
    event: UNIT_EDIT,
  },
];

/** Two Apps get the same events in turns, so that both are as warm. Only one's store grows. */
export function measure(): Promise<Measurement[]> {
  return withWorld((one) =>
    withWorld(async (other) => {
      const [small, large] = await Promise.all([setStage(one), setStage(other)]);
      const measurements: Measurement[] = [];
      for (const [index, dimension] of DIMENSIONS.entries()) {
        await dimension.add(large, [dimension.size + 1, dimension.size * 10]);
        measurements.push(await compare(small, large, dimension, index * 100));
      }
      return measurements;
    }),
  );
}

function unitBody(round: number): string {
  return `Objective: The greeting names the reader.\nNext pointer: Translate greeting ${round}.`;
}

async function setStage(world: World): Promise<Stage> {
  const unit = { labels: ["unit:sprint"], body: unitBody(-1) };
  const activeUnit = await world.openIssue(unit);
  const waitingUnit = await world.openIssue(unit);
  const closedUnit = await world.openIssue(unit);
  await world.act("author", `PATCH issues/${closedUnit}`, { state: "closed" });
  await world.openPull(BRANCH, await world.commit({ "NOTES.md": "None yet.\n" }));
  const stage = { world, activeUnit, waitingUnit, closedUnit };
  for (const { add, size } of DIMENSIONS) {
    await add(stage, [1, size]);
  }
  return stage;
}

async function compare(
  small: Stage,
  large: Stage,
  { what, size, event }: Dimension,
  firstRound: number,
): Promise<Measurement> {
  const [before, after]: [number[], number[]] = [[], []];
  for (let round = firstRound; round < firstRound + WARM_UP_ROUNDS + ROUNDS; round += 1) {
    before.push(await costOf(small.world, await event.prepare(small, round)));
    after.push(await costOf(large.world, await event.prepare(large, round)));
  }
  const [smallMs, largeMs] = [median(before.slice(-ROUNDS)), median(after.slice(-ROUNDS))];
  return {
    work: `${event.name} with ten times the ${what}`,
    value: largeMs / smallMs,
    unit: "×",
    target: { atMost: 1.2 },
    beside: `${figure(largeMs)} ms of CPU with ${figure(size * 10)}; ${figure(smallMs)} ms with ${figure(size)}`,
  };
}

async function costOf(world: World, event: () => Promise<unknown>): Promise<number> {
  const { calls, cpuMs } = await world.costOf(event);
  assert.ok(
    calls.some(({ write }) => write),
    "The event changed nothing.",
  );
  return cpuMs;
}
