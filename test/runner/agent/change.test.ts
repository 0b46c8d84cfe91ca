import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { captureChange } from "../../../src/runner/agent/change/capture.js";
import { PrivateRepository } from "../../../src/runner/agent/change/repository.js";
import { readTreeState } from "../../../src/runner/agent/change/touched.js";
import { keysIn } from "../../../src/runner/agent/keys.js";
import { folderWith, git, repositoryWith } from "../support.js";
import { attempt, script } from "./support.js";

const LONG = "a line that makes the rename plain\n".repeat(3);
const COMMIT = "git -c user.name=agent -c user.email=agent@example.com commit -qam Work";

describe("an agent's change", () => {
  it("is what git sees, of every kind", async () => {
    const work = repositoryWith({
      ".gitignore": "out/\n",
      edited: "1\n2\n3\n",
      gone: "gone",
      "folder/inside": "inside",
      old: LONG,
      same: "same",
      tool: "tool",
      "was-file": "file",
      ".agent_result.md": "An earlier result",
    });
    const agent = String.raw`
      printf '1\nnew\n2\n3\nlast\n' > edited; rm gone; mv old 'new name'; chmod +x tool; touch same
      printf 'a\0\377' > binary; ln -s ../elsewhere link; echo odd > $'-é "q"\n*'
      rm -r folder; ln -s /etc folder; rm was-file; mkdir was-file out; : > was-file/empty; : > out/built`;

    const { files, result } = await attempt(work, { chain: script(agent) });

    expect(result).toBeNull();
    expect(files).toEqual([
      [null, '-é "q"\n* 100644', "odd\n", [[1, 1]]],
      [null, "binary 100644", "a\0\xff", null],
      [
        "edited",
        "edited 100644",
        "1\nnew\n2\n3\nlast\n",
        [
          [2, 1],
          [5, 1],
        ],
      ],
      [null, "folder 120000", "/etc", [[1, 1]]],
      ["folder/inside", null, null, undefined],
      ["gone", null, null, undefined],
      [null, "link 120000", "../elsewhere", [[1, 1]]],
      ["old", "new name 100644", LONG, []],
      ["tool", "tool 100755", "tool", []],
      ["was-file", null, null, undefined],
      [null, "was-file/empty 100644", "", []],
    ]);
  });

  it.each([
    ["deletes .git", "rm -rf .git"],
    [
      "commits it, and sets git up to hide it and to run commands",
      `git switch -qc mine; ${COMMIT}; git update-index --assume-unchanged a
       git config filter.x.clean "touch $MARK; echo other"; git config core.fsmonitor "touch $MARK"
       echo '* filter=x -diff' > .git/info/attributes; echo a > .git/info/exclude
       printf '.gitignore\\n.gitattributes\\n' > .gitignore
       echo '* working-tree-encoding=UTF-16' > .gitattributes`,
    ],
  ])("is the same when the agent %s", async (_, deed) => {
    const MARK = join(folderWith(), "ran");
    const chain = script(`echo 2 >> a; ${deed}; echo Done > .agent_result.md`);

    const handback = await attempt(repositoryWith({ a: "1\n" }), { chain }, { env: { MARK } });

    expect(handback).toMatchObject({ ending: "finished", result: "Done\n" });
    expect(handback.files).toEqual([["a", "a 100644", "1\n2\n", [[2, 1]]]]);
    expect(existsSync(MARK)).toBe(false);
  });

  it("follows the commit's rule for line ends, and not the agent's", async () => {
    const work = repositoryWith({ ".gitattributes": "*.bat eol=crlf\n", "a.bat": "1\r\n" });
    // Git trusts a file that is older than the index, and may read it in place of the blob.
    const edit = "printf '2\\r\\n' >> a.bat; touch -t 202001010000 a.bat";
    const chain = script(`${edit}; echo '* -text -diff' > .gitattributes`);

    const { files } = await attempt(work, { chain });

    expect(files.map(([, , content, lines]) => [content, lines])).toEqual([
      ["* -text -diff\n", [[1, 1]]],
      ["1\n2\n", [[2, 1]]],
    ]);
  });

  it("starts from the App's branch, and leaves out what setup did", async () => {
    const work = repositoryWith({ a: "1\n", lock: "1" });
    git(work, "switch", "-qc", "proofgate/unit-7");
    git(work, "mv", "a", "b");
    git(work, "commit", "-qm", "First attempt");
    const commit = git(work, "rev-parse", "HEAD");
    git(work, "switch", "-q", "-");
    const setup = ["echo 2 > lock; touch litter; echo no such package; false"];
    const chain = script('cat "$PROOFGATE_BRIEF" > .agent_result.md; echo 2 >> b');

    const { files, result } = await attempt(work, { setup, chain }, { commit });

    expect(files).toEqual([["b", "b 100644", "1\n2\n", [[2, 1]]]]);
    expect(result).toMatch(/^Mend the index.\n\n## The project's setup failed.*no such package/s);
  });

  describe("is withheld", () => {
    const work = repositoryWith({ ".gitattributes": "*.psd filter=lfs\n", settings: "postgres\n" });
    const keys = keysIn({ LLM: "plain words here", DB_PASSWORD: "postgres" }, ["LLM"]);
    const scratch = folderWith();
    let repository: PrivateRepository;
    beforeAll(async () => {
      const head = git(work, "rev-parse", "HEAD");
      repository = await PrivateRepository.of(work, head, join(scratch, "git"));
    });

    it.each([
      ["touch {1..1001}", "too_many_files", "limit of 1,000 files"],
      ["truncate -s 51M big", "too_large", "limit of 50 MB"],
      ["git init -q inner", "unsupported", '"inner/" is a git repository of its own'],
      ["touch $'\\xff'", "unsupported", "not UTF-8"],
      ["mkdir .GIT; touch .GIT/config", "unsupported", "git keeps for itself"],
      ["touch a logo.psd", "unsupported", '"logo.psd" is stored through the git filter lfs'],
      ["echo more >> settings; echo plain words here | base64 > z", "holds_key", '"z" holds'],
    ])("after `%s`", async (deed, code, words) => {
      const state = await readTreeState(repository);
      execFileSync("bash", ["-c", deed], { cwd: work });
      onTestFinished(() => void git(work, "clean", "-ffdq"));

      expect(await captureChange({ repository, state }, keys, scratch)).toEqual({
        files: [],
        refusal: { code, message: expect.stringContaining(words) },
      });
      expect(readdirSync(scratch)).toEqual(["git"]);
    });

    it("when a file's name is a key, which the refusal does not repeat", async () => {
      const options = { env: { LLM: "plain words here" }, keyNames: ["LLM"] };

      const { change, everything } = await attempt(
        work,
        { chain: script('touch "$LLM"') },
        options,
      );

      expect(change.refusal?.message).toContain('"[redacted]" holds the secret in LLM');
      expect(everything).not.toContain("plain words");
    });
  });
});
