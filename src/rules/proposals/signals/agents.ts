import type { AttemptOutcome } from "../../../model/agent/attempt.js";
import { dollars } from "../../../model/brakes/money.js";
import { chainFor } from "../../../model/config/agents.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { groupBy } from "../../gate/order.js";
import { quote } from "../../gate/words.js";
import { counted } from "../../status/wording.js";
import type { History } from "../history.js";
import { PLAIN } from "./parts.js";

const FEWEST_RUNS = 8;
/** So that an agent which has got better is not held to its past. */
const MOST_RUNS = 30;
const POOR_RATE = 0.5;
const CLEAR_LEAD = 0.25;

const SUCCESSES: readonly (AttemptOutcome | null)[] = ["committed", "delivered"];
/** The other outcomes, such as a question or a spent quota, say nothing of its skill. */
const FAILURES: readonly (AttemptOutcome | null)[] = [
  "no_change",
  "refused",
  "invalid_result",
  "timed_out",
  "blocked",
];

type Runs = History["attempts"];

interface Score {
  agent: string;
  runs: Runs;
  successes: number;
  rate: number;
  /** For each success. Null unless eight runs have a known cost, and one succeeded. */
  usd: number | null;
}

export function agentSignals({ config: { agents }, attempts }: History): Signal[] {
  if (agents === null) {
    return [];
  }
  const judged = attempts.filter(({ outcome }) => [...SUCCESSES, ...FAILURES].includes(outcome));
  return [...groupBy(judged, ({ task_type }) => task_type)].flatMap(([type, runs]) => {
    const chain = chainFor(agents, type);
    const scores = chain.flatMap((agent) => scoreOf(agent, runs) ?? []);
    const [first, ...later] = scores;
    if (first === undefined || first.agent !== chain[0]) {
      return [];
    }
    const [better] = later.filter((other) => beats(other, first)).sort((a, b) => b.rate - a.rate);
    if (better === undefined && first.rate >= POOR_RATE) {
      return [];
    }
    const untried = chain.find((agent) => scores.every((score) => score.agent !== agent));
    return signalOf(type, { chain, leader: better?.agent ?? untried }, first, scores);
  });
}

function scoreOf(agent: string, all: Runs): Score | null {
  const runs = all.filter((run) => run.agent === agent).slice(-MOST_RUNS);
  if (runs.length < FEWEST_RUNS) {
    return null;
  }
  const successes = runs.filter(({ outcome }) => SUCCESSES.includes(outcome)).length;
  const rate = successes / runs.length;
  const costs = runs.flatMap(({ cost_usd }) => cost_usd ?? []);
  const mean = costs.reduce((sum, cost) => sum + cost, 0) / costs.length;
  const usd = costs.length < FEWEST_RUNS || successes === 0 ? null : mean / rate;
  return { agent, runs, successes, rate, usd };
}

function beats(one: Score, other: Score): boolean {
  const theirs = other.usd ?? 0;
  const isCheaper = one.usd !== null && theirs > 0 && 2 * one.usd <= theirs;
  return one.rate - other.rate >= CLEAR_LEAD || (isCheaper && one.rate >= other.rate);
}

function signalOf(
  type: string,
  { chain, leader }: { chain: string[]; leader: string | undefined },
  first: Score,
  scores: readonly Score[],
): Signal {
  const [tasks, agent] = [`${quote(type)} tasks`, quote(first.agent)];
  const order = [...new Set([leader, ...chain])].join(", ");
  const advice =
    leader === undefined
      ? {
          title: `Find why ${agent} fails at ${tasks}`,
          objective: `${agent} succeeds at half of its ${tasks} or more, or another agent takes them.`,
          next_pointer: "Read the last attempts that failed, and note what their briefs lacked.",
        }
      : {
          title: `Try ${quote(leader)} first for ${tasks}`,
          objective: `\`agents.chain\` gives ${tasks} the order ${quote(`[${order}]`)}.`,
          next_pointer: "Open a pull request that changes the chain in the configuration.",
        };
  return {
    ...PLAIN,
    ...advice,
    family: "agent_health",
    key: `agent_health:${type}:${first.agent}`,
    reasoning: `${scores.map(scoreLine).join("; ")}.`,
    evidence: scores.map((score) => ({
      text: scoreLine(score),
      url: score.runs.at(-1)?.run_url ?? null,
    })),
    seen_at: first.runs.at(-1)?.started_at ?? "",
  };
}

function scoreLine({ agent, runs, successes, usd }: Score): string {
  const cost = usd === null ? "" : `, at ${dollars(usd)} a success`;
  return `${quote(agent)} succeeded in ${successes} of ${counted(runs.length, "run")}${cost}`;
}
