import { strict as assert } from "node:assert";
import { gateSchema } from "../src/model/config/gate.js";
import {
  type GateFacts,
  gateFactsSchema,
  type Policy,
  policySchema,
} from "../src/model/gate/facts.js";
import { decideGate } from "../src/rules/gate/decide.js";
import { figure, type Measurement, median, timed } from "./harness.js";
import { recordedLife } from "./support/history.js";

const FILES = 3_000;
const RULES = 200;
const ROUNDS = 21;

export async function measure(): Promise<Measurement[]> {
  const { facts, policy } = largeChange();
  const times: number[] = [];
  const cpuTimes: number[] = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    // Each job reads its own copy of the facts and the policy.
    const copy = structuredClone({ facts, policy });
    const before = process.cpuUsage();
    times.push(await timed(() => decideGate(copy.facts, copy.policy)));
    const { user, system } = process.cpuUsage(before);
    cpuTimes.push((user + system) / 1_000);
  }
  assert.equal(decideGate(facts, policy).lane, "escalate");
  return [
    {
      work: "Deciding on 3,000 files under 200 rules",
      value: median(times),
      unit: "ms",
      target: { atMost: 50 },
      beside: `${figure(median(cpuTimes))} ms of CPU; a process's first decision ${figure(cpuTimes[0] ?? 0)} ms of CPU`,
    },
  ];
}

/** A recorded decision's grounds, grown to a monorepo's size. */
function largeChange(): { facts: GateFacts; policy: Policy } {
  const recorded = recordedLife().findLast(({ entry }) => entry.kind === "decision");
  const facts = gateFactsSchema.parse(recorded?.grounds.input);
  const policy = policySchema.parse(recorded?.grounds.policy);
  facts.diff.files = Array.from({ length: FILES }, (_, index) => ({
    path: `packages/part-${index % (RULES + 50)}/src/feature-${index % 7}/file-${index}.ts`,
    previous_path: null,
    status: "modified",
    additions: 3,
    deletions: 1,
  }));
  const indexes = Array.from({ length: RULES }, (_, index) => index);
  policy.gate = gateSchema.parse({
    rules: indexes.map((index) => ({
      paths: [globOf(index)],
      lane: index % 5 ? "self" : "escalate",
    })),
  });
  policy.code_owners = indexes.map((index) => ({
    pattern: `/packages/part-${index}/`,
    owners: [`@example/team-${index % 20}`],
  }));
  return { facts, policy };
}

/** Four shapes in turn, half of which can match at any depth. */
function globOf(index: number): string {
  switch (index % 4) {
    case 0:
      return `packages/part-${index}`;
    case 1:
      return `packages/part-${index}/**/*.{ts,tsx}`;
    case 2:
      return `**/part-${index}/src/**`;
    default:
      return `*.kind-${index}`;
  }
}
