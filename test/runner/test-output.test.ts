import { expect, it } from "vitest";
import { TestOutputCounter } from "../../src/runner/content/test-output.js";

function countsOf(output: string, pieceBytes: number) {
  const counter = new TestOutputCounter();
  const bytes = Buffer.from(output);
  for (let start = 0; start < bytes.length; start += pieceBytes) {
    counter.write(bytes.subarray(start, start + pieceBytes));
  }
  const counts = counter.end();
  return counts && [counts.passed, counts.failed, counts.skipped];
}

it.each([
  ["Jest", "Test Suites: 1 passed, 1 total\nTests:       1 skipped, 2 passed, 3 total", [2, 0, 1]],
  ["Vitest", " Test Files  1 failed (1)\n      Tests  1 failed | 2 passed | 1 todo (4)", [2, 1, 1]],
  ["Mocha", "\x1b[92m \x1b[0m\x1b[32m 2 passing\x1b[0m (9ms)\n  1 pending\n  3 failing", [2, 3, 1]],
  ["Mocha with no test", "  0 passing (1ms)", [0, 0, 0]],
  ["Jasmine", "4 specs, 1 failure, 1 pending spec", [2, 1, 1]],
  ["AVA", "  ✔ a\n  2 tests passed\n  1 test skipped", [2, 0, 1]],
  ["tape", "ok 1 no # SKIP\n# tests 1\n# pass  1\n# skip  1", [0, 0, 1]],
  ["uvu", "  Total:     2\n  Passed:    2\n  Skipped:   1", [2, 0, 1]],
  ["Node, of a file with no test", "ok 1 - /repo/a.js\n# pass 1\n# fail 0", [0, 0, 0]],
  ["Node, of a suite", "▶ a.js\n  ✔ adds (1ms)\n✔ a.js (2.9ms)\nℹ pass 1\nℹ skipped 1", [1, 0, 1]],
  ["pytest", "=== 2 passed, 1 skipped, 1 xfailed, 4 warnings in 0.12s ===", [2, 0, 2]],
  [
    "Cargo",
    "test result: ok. 2 passed; 0 failed; 1 ignored; 0 measured\ntest result: ok. 1 passed; 0 failed",
    [3, 0, 1],
  ],
  [
    "Go",
    "--- FAIL: A (0s)\n    --- PASS: A/b (0s)\nFAIL\tm/a\t1s\n--- SKIP: C (0s)\nok  \tm/c\t1s",
    [1, 1, 1],
  ],
  ["Go, of a failure on purpose", "--- FAIL: In (0s)\n--- PASS: A (0s)\nok  \tm\t1s", [1, 0, 0]],
  ["Go with no test", "?   \tm\t[no test files]\nok  \tm/a\t1s [no tests to run]", null],
  [
    "a monorepo",
    "packages/a test:   2 passing (9ms)\n@x/b:test: Tests: 1 passed, 1 total\nc:   1 pending",
    [3, 0, 1],
  ],
  ["a build", "Compiled 3 files in 0.52s\n5 files in 0.52s\nAll 4 checks passed", null],
])("reads the output of %s", (_, output, counts) => {
  expect(countsOf(output, 65_536)).toEqual(counts);
  expect(countsOf(output.replaceAll("\n", "\r\n"), 1)).toEqual(counts);
});
