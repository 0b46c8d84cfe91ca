import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { readLog } from "../../src/guard/state/log.js";
import { CONFIG, scratch, TOKEN, USER_CONFIG } from "./scratch.js";

const RULES = `guard:
  presets: [node, git]
  allow: ["Bash(make:*)", "Bash(./gradlew test)", "Bash(rm:*)", "Edit(docs/**)", "mcp__notes", "WebFetch(domain:example.com)"]
  ask: ["Bash(docker compose up:*)", "Bash(make deploy)"]
  deny:
    - Bash(terraform apply:*)
    - Bash(git commit:*)
    - Read(private/**)
    - Edit(*.lock)
    - mcp__notes__erase
    - { regex: "^kubectl .*prod", reason: Use the deploy workflow }
`;

describe("the user's rules", () => {
  it("judge a command part by part", () => {
    const { bash } = scratch({ [CONFIG]: RULES });
    const expected = {
      "make all && git status": "allow",
      "CI=1 timeout 60 npm test 2>/dev/null": "allow",
      "npx vitest run": "allow",
      "./gradlew test": "allow",
      "make > docs/out.txt": "allow",
      "gradlew test": "abstain",
      maker: "abstain",
      "make; curl example.com": "abstain",
      "make $(whoami)": "abstain",
      "make > out.txt": "abstain",
      "sudo make": "abstain",
      "/tmp/bin/make": "abstain",
      "PATH=/tmp/bin make": "abstain",
      "export PATH=/tmp/bin; make": "abstain",
      "git diff --output=a.ts": "abstain",
      "echo terraform apply": "abstain",
      "kubectl get pods; echo prod": "abstain",
      "make deploy": "ask",
      "make && docker compose up -d": "ask",
      "docker compose up; sudo terraform apply": "deny",
      "bash -c 'terraform -chdir=infra apply'": "deny",
      "git -C src commit -m a": "deny",
      "kubectl get pods -n prod": "deny",
      "cat private/a.txt": "deny",
      "grep -r a private": "deny",
      "echo a > deep/yarn.lock": "deny",
      "rm -rf ~": "deny",
      "proofgate pause": "abstain",
      "npx proofgate resume": "deny",
      "proofgate token create ci --role admin": "deny",
    };
    const verdicts = Object.keys(expected).map((command) => [command, bash(command).verdict]);
    expect(Object.fromEntries(verdicts)).toEqual(expected);
    expect(bash("kubectl get prod").reason).toContain("Use the deploy workflow");
  });

  it.each([
    ["Read", { file_path: "private/a" }, "deny"],
    ["Write", { file_path: "docs/a.md", content: "" }, "allow"],
    ["Write", { file_path: "docs/a.md", content: TOKEN }, "deny"],
    ["Write", { file_path: "docs/../a.md", content: "" }, "abstain"],
    ["mcp__notes__list", {}, "allow"],
    ["mcp__notes__erase", {}, "deny"],
    ["mcp__remote__run", { command: "make" }, "abstain"],
    ["mcp__remote__run", { command: "terraform apply" }, "deny"],
    ["WebFetch", { url: "https://example.com/a" }, "allow"],
    ["WebFetch", { url: "https://example.com.invalid/a" }, "abstain"],
  ])("give %s %j the answer %s", (tool, input, verdict) => {
    expect(scratch({ [CONFIG]: RULES }).judge(tool, input).verdict).toBe(verdict);
  });

  it("include Claude Code's, whose allowances are for it alone", () => {
    const permissions = { allow: ["Bash(make *)"], deny: ["Bash(scp:*)", "Read(~/diary/**)"] };
    const { bash, send } = scratch({ ".claude/settings.json": JSON.stringify({ permissions }) });
    const commands = ["make a", "make a && scp a b", "cat ~/diary/a"];
    expect(commands.map((command) => bash(command).verdict)).toEqual(["allow", "deny", "deny"]);
    expect(send({ toolName: "bash", toolArgs: { command: "make a" } })).toBeNull();
  });

  it("are the stricter of the repository's and the user's own", () => {
    const { bash } = scratch({
      [CONFIG]: 'guard: { mode: shadow, allow: ["Bash(make:*)", "Bash(ls)"] }',
      [USER_CONFIG]: 'guard: { mode: active, unmatched: ask, deny: "Bash(make:*)" }',
    });
    expect(["make", "ls", "pwd"].map((each) => bash(each).verdict)).toEqual([
      "deny",
      "allow",
      "ask",
    ]);
  });

  it.each([
    ["shadow", "deny"],
    ["audit", "abstain"],
  ])("stop nothing in %s mode, which logs %s", (mode, verdict) => {
    const { root, bash } = scratch({
      [CONFIG]: `guard: { mode: ${mode} }`,
      [USER_CONFIG]: "guard: {}",
    });
    expect(bash("git reset --hard").verdict).toBe("abstain");
    expect(readLog(root)).toMatchObject([{ mode, verdict, call: "git reset --hard" }]);
  });
});

describe("loading", () => {
  it.each([
    [CONFIG, 'guard:\n  deny:\n    - "Bash(rm"', "proofgate.yml, line 3"],
    [CONFIG, "guard:\n  mode: audit\n  deny: [{ regex: (a+)+b }]", "line 3"],
    [USER_CONFIG, "guard:\n  alow: []", "~/.config/proofgate/proofgate.yml, line 2"],
    [".claude/settings.json", "{", ".claude/settings.json can't be read"],
    [".proofgate/guard/lock.json", "{}", "lock.json is damaged"],
  ])("asks while %s is faulty, and still denies", (file, content, problem) => {
    const { bash } = scratch({ [file]: content });
    expect(bash("ls")).toEqual({ verdict: "ask", reason: expect.stringContaining(problem) });
    expect(bash("git reset --hard").verdict).toBe("deny");
  });

  it("parses a file again only when it has changed, or the cache is damaged", () => {
    const { bash, write, parsed } = scratch({ [CONFIG]: 'guard: { ask: "Bash(ls)" }' });
    expect([bash("ls").verdict, bash("ls").verdict, parsed.length]).toEqual(["ask", "ask", 1]);
    write(CONFIG, Buffer.from('\uFEFFguard:\r\n  deny: "Bash(ls)"\r\n', "utf16le"));
    expect(bash("ls").verdict).toBe("deny");
    write(".proofgate/guard/policy.json", "{");
    expect([bash("ls").verdict, parsed.length]).toEqual(["deny", 3]);
  });

  it("judges all the same when its cache can be neither read nor replaced", () => {
    const { root, bash } = scratch({
      [CONFIG]: 'guard: { deny: "Bash(ls)" }',
      ".proofgate/guard/policy.json/file": "",
    });
    expect(bash("ls").verdict).toBe("deny");
    const kept = readdirSync(`${root}/.proofgate/guard`);
    expect(kept).toEqual([".gitignore", "log.jsonl", "policy.json"]);
  });

  it.each([".proofgate", ".proofgate/guard"])("writes nothing through a link at %s", (link) => {
    const { root, home, bash } = scratch({ [CONFIG]: 'guard: { deny: "Bash(ls)" }' });
    mkdirSync(dirname(`${root}/${link}`), { recursive: true });
    symlinkSync(home, `${root}/${link}`);
    expect(bash("ls").verdict).toBe("deny");
    expect(readdirSync(home)).toEqual([".keep"]);
  });

  it("holds a stop back only once when it can't work", () => {
    const { send } = scratch({ ".proofgate/guard/lock.json/file": "" });
    expect(() => send({ hook_event_name: "Stop" })).toThrow("EISDIR");
    expect(send({ hook_event_name: "Stop", stop_hook_active: true })).toBeNull();
  });
});

describe("the reviewer", () => {
  const reviewing = (command, timeout_seconds = 15) =>
    scratch({
      [CONFIG]: JSON.stringify({
        guard: { allow: "Bash(ls)", reviewer: { command, timeout_seconds } },
      }),
    });

  it("sees, once and redacted, only what no rule matched", () => {
    const { root, bash } = reviewing("cat >> seen; echo deny Too broad");
    const verdicts = ["ls", "npm publish", `make ${TOKEN}`].map((each) => bash(each).verdict);
    expect(verdicts).toEqual(["allow", "deny", "deny"]);
    expect(bash(`make ${TOKEN}`).reason).toContain("(reviewer): Too broad");
    const seen = JSON.parse(readFileSync(`${root}/seen`, "utf8"));
    expect(seen.tool_input).toEqual({ command: "make [redacted]" });
  });

  it("names the signal that ended it", () => {
    expect(reviewing("kill -TERM $$").bash("make").reason).toContain("failed (SIGTERM)");
  });

  it.each([
    ["echo allow", 15, "abstain"],
    [`echo '{"decision":"ask"}'`, 15, "ask"],
    ["echo allow; exit 1", 15, "ask"],
    ["echo perhaps", 15, "ask"],
    ["sleep 60; echo allow", 0.1, "ask"],
  ])("`%s`, given %d s, means %s", (command, seconds, verdict) => {
    expect(reviewing(command, seconds).bash("make").verdict).toBe(verdict);
  });
});
