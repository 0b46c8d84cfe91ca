import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { figure, inScratch, type Measurement, median, ROOT, timed, writeFiles } from "./harness.js";
import { BARE_ENV } from "./support/process.js";

const BIN = join(ROOT, "dist/proofgate-guard.cjs");
const ROUNDS = 25;

/** The path of cc-safety-net's installed bin, to measure it in the same run. */
const PEER = process.env.BENCH_GUARD_PEER;

const CONFIG = `guard:
  presets: [node, git]
  ask: ["Bash(docker compose up:*)"]
  deny:
    - "Bash(terraform apply:*)"
    - "Read(private/**)"
    - { regex: "^kubectl .*prod", reason: "Use the deploy workflow" }
`;

interface Contender {
  work: string;
  args: string[];
  tool: string;
  input: object;
  /** The whole reply must match, so that a quick failure is not taken for speed. */
  reply: RegExp;
}

function guard(what: string, tool: string, input: object, reply: RegExp): Contender {
  return { work: `A guard call: ${what}`, args: [BIN], tool, input, reply };
}

const EVERYDAY = { command: "git status && npm run lint | tail -n 20" };

const BASELINE: Contender = { work: "", args: ["-e", "0"], tool: "", input: {}, reply: /^$/ };

const CONTENDERS = [
  guard("three harmless commands", "Bash", EVERYDAY, /^$/),
  guard("a denied command", "Bash", { command: "cd src && git reset --hard" }, /"deny"/),
  guard("an edit", "Edit", { file_path: "src/a.ts", new_string: "const a = 1;" }, /^$/),
];

export async function measure(): Promise<Measurement[]> {
  const peers: Contender[] = (PEER ? [PEER] : []).map((bin) => ({
    ...guard("", "Bash", EVERYDAY, /^$/),
    work: "cc-safety-net: the same three commands",
    args: [bin, "hook", "--coding-cli"],
  }));
  const all = [BASELINE, ...CONTENDERS, ...peers];
  return inScratch(async (folder) => {
    writeFiles(folder, {
      "home/.profile": "",
      "repo/.git/HEAD": "ref: refs/heads/work\n",
      "repo/.github/proofgate.yml": CONFIG,
      "repo/src/a.ts": "",
    });
    const times = all.map((): number[] => []);
    for (let round = 0; round <= ROUNDS; round += 1) {
      for (const [index, contender] of all.entries()) {
        times[index]?.push(await timed(() => call(contender, folder)));
      }
    }
    // The first round fills the caches, as the first call of a session does.
    const [baselineMs = Number.NaN, ...others] = times.map((each) => median(each.slice(1)));
    return all.slice(1).map((contender, index) => ({
      work: contender.work,
      value: (others[index] ?? Number.NaN) / baselineMs,
      unit: "×",
      target: peers.includes(contender) ? null : { atMost: 1.3 },
      beside: `${figure(others[index] ?? Number.NaN)} ms; \`node -e 0\` takes ${figure(baselineMs)} ms`,
    }));
  });
}

function call({ args, tool, input, reply }: Contender, folder: string): void {
  const cwd = join(folder, "repo");
  const event = { session_id: "bench", hook_event_name: "PreToolUse", cwd };
  const output = execFileSync(process.execPath, args, {
    cwd,
    env: { ...BARE_ENV, HOME: join(folder, "home") },
    input: tool === "" ? "" : JSON.stringify({ ...event, tool_name: tool, tool_input: input }),
    encoding: "utf8",
  });
  if (!reply.test(output)) {
    throw new Error(`${args.join(" ")} gave the wrong answer: ${output}`);
  }
}
