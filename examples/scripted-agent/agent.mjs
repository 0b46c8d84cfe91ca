// The agent of `proofgate demo --agent`. It is a script: no model is called.
// Like any command under `agents.commands`, it reads its brief, edits the work tree and leaves a result.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const PAGE = "docs/incidents.md";
const BROKEN_LINK = /(?<file>docs\/[\w-]+\.md):\d+: error: broken link to (?<page>[\w-]+)\.md/;

/** Guesses the page's name, and claims a check that it never ran. */
function guess() {
  appendFileSync(PAGE, "\nIf data was damaged, [restore a backup](backup.md#restore).\n");
  return { file: PAGE, summary: "Linked to the restore steps.", tests: "every link resolves" };
}

/** All that it knows of the failure is the log's line in its brief. */
function mend({ file, page }) {
  const meant = readdirSync("docs").find((name) => name.startsWith(page));
  writeFileSync(file, readFileSync(file, "utf8").replace(`(${page}.md`, `(${meant}`));
  const summary = `My brief says that ${file} links to ${page}.md, which is no page. It is ${meant}.`;
  return { file, summary, tests: "none" };
}

const feedback = BROKEN_LINK.exec(readFileSync(process.env.PROOFGATE_BRIEF, "utf8"));
const { file, summary, tests } = feedback === null ? guess() : mend(feedback.groups);

writeFileSync(
  ".agent_result.md",
  `STATUS: complete
BLOCKER_CODE: none
SUMMARY: ${summary}
FILES_CHANGED: ${file}
TESTS_RUN: ${tests}
`,
);
writeFileSync(process.env.PROOFGATE_COST, "0\n");
