import { REQUEST_LIMITS } from "../../model/requests/operation.js";

/** What a brief tells an agent about REQUESTS. */
export const REQUEST_GUIDE = `You can't write to GitHub. To ask for a write, put one JSON object on a line of its own under REQUESTS, at most ${REQUEST_LIMITS.inResult} in all. A person approves or denies each after your run, so don't wait for it. Any other line is refused, and never carried out.

\`\`\`json
{"type": "comment", "body": "TEXT", "reason": "WHY"}
{"type": "label", "labels": ["NAME"]}
{"type": "open_issue", "title": "TITLE", "body": "TEXT", "labels": ["NAME"]}
{"type": "run_operator", "operator": "NAME", "target": "ENDPOINT", "inputs": {"NAME": "VALUE"}}
{"type": "close_pull", "number": 12}
{"type": "merge_pull", "number": 12, "method": "squash"}
\`\`\`

Each may give a \`reason\`. A comment or a label goes on this unit, unless \`number\` names another issue or pull request. Text is posted as plain text. You can't ask to start an agent, or for a label that Proofgate acts on. Your own change needs no request: Proofgate commits it and opens the pull request.`;
