import { readFileSync } from "node:fs";

// Prints what the App says to a file that reaches it from GitHub: an artifact, or a unit's body.
const [kind, file = ""] = process.argv.slice(2);

if (kind === "artifact") {
  const { readArchive } = await import("../../src/app/runs/archive.js");
  const archive = await readArchive(readFileSync(file));
  console.log("cause" in archive ? archive.cause : "Accepted.");
} else {
  const { readUnit } = await import("../../src/markdown/unit/read.js");
  const issue = {
    number: 1,
    url: "https://example.com/example/wiki/issues/1",
    title: "Some work",
    body: readFileSync(file, "utf8"),
    state: "open" as const,
    state_reason: null,
    labels: ["unit:sprint"],
    author: null,
    created_at: "2026-01-01T00:00:00.000Z",
    closed_at: null,
    blocked_by: [],
  };
  const gaps = readUnit(issue, null, { next_pointer: null })?.gaps ?? [];
  console.log(gaps.map(({ question }) => question).join("\n"));
}
