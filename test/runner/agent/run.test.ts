import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { guardSchema } from "../../../src/model/config/guard.js";
import { adapterOf } from "../../../src/runner/agent/chain.js";
import { endingOf } from "../../../src/runner/agent/ending.js";
import { readCost, readResultFile } from "../../../src/runner/agent/leavings.js";
import { Transcript } from "../../../src/runner/agent/transcript.js";
import {
  commit,
  folderWith,
  GITHUB_TOKEN,
  git,
  repositoryWith,
  stillRunning,
  writeFiles,
} from "../support.js";
import { attempt, pathWith, script, taskOf } from "./support.js";

const work = repositoryWith({ "src/a": "1\n", ".github/proofgate.yml": "guard: { mode: audit }" });

const KEYS = {
  ANTHROPIC_API_KEY: "first-model-key",
  CODEX_API_KEY: "second-model-key",
  GEMINI_API_KEY: "third-model-key",
};

const print = (...events: object[]) =>
  `cat <<'END'\n${events.map((event) => JSON.stringify(event)).join("\n")}\nEND\n`;

/** Finds the hook where that CLI would, and gives it a call. */
const SETTINGS = {
  claude: '"$(printf "%s\\n" "$@" | grep -A1 -x -e --settings | tail -1)"',
  codex: '"$CODEX_HOME/hooks.json"',
  gemini: '"$GEMINI_CLI_HOME/.gemini/settings.json"',
};
type Cli = keyof typeof SETTINGS;

function callHook(cli: Cli, command: string) {
  const call =
    cli === "gemini"
      ? { hook_event_name: "BeforeTool", tool_name: "run_shell_command" }
      : { hook_event_name: "PreToolUse", tool_name: "Bash" };
  return `hook=$(grep -m1 '"command":' ${SETTINGS[cli]} | cut -d'"' -f4)
    echo '${JSON.stringify({ ...call, tool_input: { command } })}' | sh -c "$hook" >&2\n`;
}

const claudeResult = (fields: object) => ({
  type: "result",
  subtype: "success",
  is_error: false,
  num_turns: 3,
  total_cost_usd: 0.42,
  ...fields,
});
const codexTool = {
  type: "item.completed",
  item: { type: "command_execution", command: "ls", status: "completed" },
};
const gemini = (content: string) => ({ type: "message", role: "assistant", content, delta: true });

const WORKED: Record<Cli, string> = {
  claude: print(
    { type: "system", subtype: "init" },
    { type: "assistant", message: { content: [{ type: "tool_use", name: "Bash", input: {} }] } },
    { type: "user", message: { content: [{ type: "tool_result", content: "a" }] } },
    claudeResult({ result: "The quota code is fine." }),
  ),
  codex: print(
    { type: "thread.started" },
    { type: "error", message: "Reconnecting... 1/5 (rate limit)" },
    codexTool,
    { type: "item.completed", item: { type: "agent_message", text: "The quota code is fine." } },
    { type: "turn.completed", usage: { input_tokens: 9 } },
  ),
  gemini: print(
    gemini("Let me look."),
    { type: "tool_use", tool_name: "run_shell_command", parameters: {} },
    { type: "tool_result", status: "success" },
    gemini("The quota code "),
    gemini("is fine."),
    { type: "result", status: "success", stats: { tool_calls: 1 } },
  ),
};

/** What keeps each from attaching a file that the brief seems to name. */
const UNATTACHED = { claude: "Mend @index. 1", codex: "Mend @index. ", gemini: "Mend \\@index. " };

function runCli(cli: Cli, body: string, task = {}) {
  const chain = [{ name: cli, command: null }];
  return attempt(work, { chain, ...task }, { env: { ...KEYS, PATH: pathWith({ [cli]: body }) } });
}

describe("a built-in agent", () => {
  it.each([
    ["claude", "ANTHROPIC_API_KEY", "--max-turns 5 --max-budget-usd 2.5", 0.42, 3],
    ["codex", "CODEX_API_KEY", "exec --json --skip-git-repo-check --sandbox workspace-", null, 1],
    ["gemini", "GEMINI_API_KEY", "--approval-mode yolo", null, null],
  ] as const)(
    "%s works under the guard, with its key alone",
    async (cli, key, args, cost, turns) => {
      const tell = `{ cat; echo "$CLAUDE_CODE_DISABLE_ATTACHMENTS"; echo "$*"
        env | grep -o '^[A-Z]*_API_KEY'; } > .agent_result.md\n`;
      const body = tell + callHook(cli, "touch README.md") + WORKED[cli];

      const handback = await runCli(cli, body, { brief: "Mend @index. " });

      expect(handback).toMatchObject({ agent: cli, ending: "finished", cost_usd: cost, turns });
      expect(handback.result?.split("\n")).toEqual([
        UNATTACHED[cli],
        expect.stringContaining(args),
        key,
        "",
      ]);
      expect(handback.guard.first_denials).toMatchObject([
        { call: "touch README.md", rule: "scope" },
      ]);
    },
  );

  it("plans without the right to write", async () => {
    const body = callHook("gemini", "touch src/a") + WORKED.gemini;

    const handback = await runCli("gemini", body, { operator: "Plan" });

    expect(handback).toMatchObject({ answer: "The quota code is fine.", guard: { denied: 1 } });
  });

  it("hands back no change when its tools ran past the guard", async () => {
    const earlierCall = JSON.stringify({ event: "tool", verdict: "allow", unmatched: [] });
    writeFiles(work, { ".proofgate/guard/log.1.jsonl": earlierCall });

    const { ending, files } = await runCli("claude", `date > src/new; ${WORKED.claude}`);

    expect([ending, files]).toEqual(["unguarded", []]);
  });

  it("is stopped at the turn cap, where its CLI has none", async () => {
    const body = `${callHook("codex", "ls")}${print(...Array(6).fill(codexTool))}exec sleep 600`;

    expect(await runCli("codex", body)).toMatchObject({ ending: "turn_limit", turns: 6 });
  });

  it("is interrupted first when it is stopped, so that its cost is known", async () => {
    const stop = new AbortController();
    const result = JSON.stringify(claudeResult({ subtype: "error_during_execution" }));
    const claude = `report() { echo '${result}'; exit; }; trap report INT; sleep 600 & echo ready; wait`;

    const handback = await attempt(
      work,
      { chain: [{ name: "claude", command: null }] },
      {
        env: { ...KEYS, PATH: pathWith({ claude }) },
        signal: stop.signal,
        listener: { onText: (text) => text.includes("ready") && stop.abort() },
      },
    );

    expect(handback).toMatchObject({ ending: "interrupted", cost_usd: 0.42 });
  });

  it("can't log its key, whole or in pieces", async () => {
    const pieces = print(gemini("third-mod"), gemini("el-key"));

    const handback = await runCli("gemini", `${pieces}echo "Bad $GEMINI_API_KEY" >&2; exit 1`);

    expect(handback.problem).toBe("The agent failed (exit code 1). It said: Bad [redacted]");
    expect(handback.logText).toMatch(/\n\[redacted\]\n/);
  });
});

describe("an adapter", () => {
  const apiError = { type: "assistant", error: "billing_error", message: { content: [] } };
  const failure = (message: string) => ({ type: "result", status: "error", error: { message } });

  it.each<[Cli, string, object[], number]>([
    ["claude", "turn_limit", [claudeResult({ subtype: "error_max_turns" })], 1],
    ["claude", "spend_limit", [claudeResult({ subtype: "error_max_budget_usd" })], 1],
    ["claude", "quota", [apiError, claudeResult({ is_error: true, result: "Add funds" })], 1],
    ["claude", "failed", [claudeResult({ is_error: true, result: "Invalid API key" })], 0],
    ["claude", "failed", [{ type: "of a later version" }], 0],
    ["codex", "unguarded", [codexTool, { type: "turn.completed" }], 0],
    ["codex", "quota", [{ type: "turn.failed", error: { message: "Quota exceeded." } }], 1],
    ["codex", "failed", [{ type: "turn.failed", error: { message: "Stream closed" } }], 1],
    ["gemini", "unguarded", [{ type: "tool_result", status: "success" }], 0],
    ["gemini", "turn_limit", [], 53],
    ["gemini", "quota", [failure("RESOURCE_EXHAUSTED")], 1],
    ["gemini", "failed", [failure("Bad request")], 1],
  ])("reads that %s ended as %s", (name, ending, events, exit_code) => {
    const adapter = adapterOf({ name, command: null });
    const { report } = new Transcript(adapter, { write: () => undefined });
    for (const event of events) {
      adapter?.hear(event, report);
    }
    const execution = {
      ending: "finished",
      exit_code,
      signal: null,
      http: null,
      problem: null,
    } as const;
    const aftermath = {
      adapter,
      execution,
      report,
      complaint: report.error ?? "",
      guardedCalls: 0,
    };

    expect(endingOf(taskOf(), aftermath)).toEqual({ ending, problem: expect.any(String) });
  });

  it.each([
    ["claude", "Plan", "--permission-mode dontAsk --disallowedTools Edit"],
    ["claude", "Review", "--permission-mode dontAsk --tools "],
    ["codex", "Plan", "--sandbox read-only"],
    ["gemini", "Review", "--approval-mode default"],
  ] as const)("gives %s no right to write for %s", (name, operator, flags) => {
    const launch = { task: taskOf({ operator }), folder: folderWith(), guard: "guard", env: {} };

    expect(adapterOf({ name, command: null })?.prepare(launch).args.join(" ")).toContain(flags);
  });
});

describe("the chain", () => {
  const absent = [
    { name: "claude", command: null },
    { name: "codex", command: null },
    { name: "local", command: "no-such-agent --go" },
  ];
  const env = { ...KEYS, CODEX_API_KEY: "", PATH: pathWith({ codex: "exit 1" }) };

  it("skips an agent with no CLI or no key, and runs the next", async () => {
    const chain = [...absent, ...script('echo \\$0.25 > "$PROOFGATE_COST"'), ...script("exit 1")];

    expect(await attempt(work, { chain }, { env })).toMatchObject({
      agent: "script",
      ending: "finished",
      cost_usd: 0.25,
      skipped: [
        { agent: "claude", reason: expect.stringContaining("not installed") },
        { agent: "codex", reason: expect.stringContaining("CODEX_API_KEY") },
        { agent: "local", reason: expect.stringContaining("127") },
      ],
    });
  });

  it("says when nobody could run", async () => {
    const handback = await attempt(work, { chain: absent.slice(0, 2) }, { env });

    expect(handback).toMatchObject({ agent: null, ending: "no_agent", cost_usd: null });
  });
});

describe("a team's own command", () => {
  it("has its keys and no token, and leaks neither", async () => {
    const tokens = ["GITHUB_TOKEN", "GH_TOKEN", "ACTIONS_RUNTIME_TOKEN", "ACTIONS_RESULTS_URL"];
    const others = ["GITHUB_OUTPUT", "GITHUB_ENV", "INPUT_PLAN", "GIT_ASKPASS", "SSH_AUTH_SOCK"];
    const withheld = [...tokens, ...others];
    const env = {
      ...Object.fromEntries(withheld.map((name) => [name, "withheld"])),
      ...KEYS,
      INNOCENT: GITHUB_TOKEN,
      LLM: "own-model-key",
    };
    const chain = script("env | tee .agent_result.md /dev/stderr; exit 3");
    const setup = ["echo setup has $(env | grep -c model-key) keys"];

    const handback = await attempt(work, { chain, setup }, { env, keyNames: ["LLM"] });

    const names = handback.result?.match(/^\w+/gm);
    expect(names).toEqual(expect.arrayContaining(["LLM", "CODEX_API_KEY", "PROOFGATE_BRIEF"]));
    expect(names?.filter((name) => [...withheld, "INNOCENT"].includes(name))).toEqual([]);
    expect(handback).toMatchObject({ ending: "failed", cost_usd: null });
    expect(handback.logText).toContain("setup has 0 keys");
    expect(handback.everything).not.toContain("-model-key");
  });

  it("can call the guard, which holds the frozen policy and asks nobody", async () => {
    const guard = guardSchema.parse({ mode: "shadow", unmatched: "ask", deny: { regex: "^make" } });
    const calls = [
      { tool_name: "Write", tool_input: { file_path: ".agent_result.md", content: "" } },
      { tool_name: "Bash", tool_input: { command: "make" } },
      { tool_name: "Bash", tool_input: { command: "ls" } },
    ];
    const lines = calls.map((call) => `echo '${JSON.stringify(call)}' | "$PROOFGATE_GUARD"`);

    const { logText } = await attempt(work, { chain: script(lines.join("\n")), guard });

    expect(logText.match(/(?<="permissionDecision":")\w+/g)).toEqual(["allow", "deny", "deny"]);
  });

  it("is ended with all its processes when it hangs, and still hands back", async () => {
    const PIDS = join(folderWith(), "pids");
    const chain = script('echo 2 >> src/a; setsid sleep 600 & echo $! $$ > "$PIDS"; sleep 600');

    const handback = await attempt(work, { chain, timebox_minutes: 0.03 }, { env: { PIDS } });

    expect([handback.ending, handback.files.length]).toEqual(["timed_out", 1]);
    expect(stillRunning(PIDS)).toEqual([]);
  });

  it("has its result read in any encoding, but not through a link or beyond the limit", () => {
    const utf16 = folderWith({ ".agent_result.md": Buffer.from("\uFEFFFine", "utf16le") });
    const large = folderWith({ ".agent_result.md": "x".repeat(300_000) });
    const linked = folderWith({ other: "Fine" });
    symlinkSync("other", join(linked, ".agent_result.md"));

    expect([utf16, large, linked].map(readResultFile)).toEqual([
      { text: "Fine", problem: null },
      { text: null, problem: expect.stringContaining("over the limit") },
      { text: null, problem: null },
    ]);
  });

  it.each([
    ["0", 0],
    ["0.1\r\n$1.50\r\n", 1.5],
    ["", null],
    ["-1", null],
    ["1,50", null],
  ])("reports the cost %j as %s", (cost, dollars) => {
    expect(readCost(join(folderWith({ cost }), "cost"))).toBe(dollars);
  });

  it("reviews in an empty folder, from the diff and the brief", async () => {
    const root = repositoryWith({ a: "1\n", unrelated: "" });
    const base = git(root, "rev-parse", "HEAD");
    writeFiles(root, { a: "2\n", ".gitattributes": "a -diff\n" });
    const diff = { base, head: commit(root) };
    const chain = script('ls; cat "$PROOFGATE_BRIEF"; echo noise >&2; touch made');

    const { answer, files } = await attempt(root, { operator: "Review", diff, chain });

    expect(answer).toMatch(/^Mend the index.\n\n## The diff\n.*-1\n\+2\n$/s);
    expect(files).toEqual([]);
  });
});

describe("no agent starts", () => {
  const chain = script("true");

  it("on a commit that only a fork's pull request holds", async () => {
    const foreign = git(work, "commit-tree", "-m", "From a fork", "HEAD^{tree}");
    git(work, "update-ref", "refs/pull/1/head", foreign);

    const { ending, problem } = await attempt(work, { chain }, { commit: foreign });

    expect([ending, problem]).toEqual(["not_started", expect.stringContaining("a fork's code")]);
  });

  it("beside a checkout that has kept its token", async () => {
    const trusted = repositoryWith();
    git(trusted, "config", "http.https://example.com/.extraheader", "AUTHORIZATION: basic abc");

    const { agent, problem } = await attempt(work, { chain }, { trusted });

    expect([agent, problem]).toEqual([null, expect.stringContaining("persist-credentials")]);
  });

  it("without the guard", async () => {
    const { problem } = await attempt(work, { chain }, { guardBundle: "/nonexistent" });

    expect(problem).toContain("lacks the guard");
  });
});
