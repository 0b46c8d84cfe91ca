import { describe, expect, it } from "vitest";
import { chainFor, commandOf } from "../../../src/model/config/agents.js";
import { parseConfig } from "../../../src/model/config/parse.js";
import { configSchema } from "../../../src/model/config/schema.js";

const parse = (section: string) =>
  parseConfig(`version: 1\nagents:\n${section.replace(/^/gm, "  ")}\n`, { file: "proofgate.yml" });

function agentsOf(section: string) {
  const result = parse(section);
  return (result.valid && result.config.agents) || expect.fail(JSON.stringify(result));
}

const window = (fields: string) => `quiet_windows:\n  - { ${fields} }`;

describe("the agents section", () => {
  it.each([
    ["chain:\n  - claude\n  - codx", 5, "`codx` in `chain` is not an agent; did you mean `codex`?"],
    ["chain: [aider]", 3, "`aider` in `chain` is not an agent; use `claude`"],
    ["chain: aider", 3, "`aider` in `chain` is not an agent"],
    ["chain: [constructor]", 3, "give it a command under `agents.commands`"],
    ["chain:\n  default: [claude]\n  debugging: [locl]\ncommands: { local: x }", 5, "`local`?"],
    ["chain: { my type: claude }", 3, "is not an id"],
    ["chain: []", 3, "name at least one agent"],
    ["commands: { local: ' ' }", 3, "is empty"],
    ["commands: { my agent: x }", 3, "is not an id"],
    ["autonomy: 3", 3, "must be `0`, `1` or `2`, not `3`"],
    ["concurrency: 0", 3, "at least 1"],
    ["max_attempts: 1.5", 3, "a whole number"],
    ["budgets: { usd_per_day: -1 }", 3, "at least 0"],
    ["budgets: { usd_per_day: $50 }", 3, "must be a number"],
    ["budgets: { run_per_hour: 1 }", 3, "did you mean `runs_per_hour`?"],
    [window('from: "25:00"'), 4, "is not a time of day"],
    [window("from: 10pm"), 4, 'write one like "22:00"'],
    [window("to: 6"), 4, 'write one like "22:00"'],
    [window('from: "24:00"'), 4, "is the end of a day"],
    [window("days: [sat, sunn]"), 4, "did you mean `sun`?"],
    [window("days: []"), 4, "name the days"],
  ])("refuses %j on its line", (section, line, words) => {
    expect(parse(section)).toMatchObject({
      valid: false,
      errors: [{ line, message: expect.stringContaining(words) }],
    });
  });

  it("fills in the defaults, and reads its own output back unchanged", () => {
    const agents = agentsOf(window("days: Saturday, from: 9:30"));

    expect(agents).toMatchObject({
      autonomy: 1,
      max_attempts: 4,
      max_turns: 40,
      concurrency: 2,
      budgets: { runs_per_hour: 10, runs_per_day: 50, usd_per_unit: 10, usd_per_day: 50 },
      quiet_windows: [{ days: ["sat"], from: "09:30", to: "24:00" }],
    });
    expect(configSchema.parse({ agents }).agents).toEqual(agents);
    expect(configSchema.parse({}).agents).toBeNull();
  });

  it.each([
    ["autonomy: 1", "debugging", ["claude", "codex", "gemini"]],
    ["commands: { local: x }", "debugging", ["local"]],
    ["chain: codex", "debugging", ["codex"]],
    ["chain: { Debugging: claude, default: [codex] }", "debugging", ["claude"]],
    ["chain: { debugging: claude, default: [codex] }", "constructor", ["codex"]],
    ["chain: { debugging: claude }\ncommands: { local: x }", "docs", ["local"]],
  ])("with %j tries for %s: %j", (section, taskType, chain) => {
    expect(chainFor(agentsOf(section), taskType)).toEqual(chain);
  });

  it("lets a command replace a built-in agent", () => {
    const agents = agentsOf("commands: { claude: wrapper }");

    expect([commandOf(agents, "claude"), commandOf(agents, "codex")]).toEqual(["wrapper", null]);
  });
});
