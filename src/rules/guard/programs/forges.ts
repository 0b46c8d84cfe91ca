import { DOWNLOADED } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";

/* GitHub's and GitLab's clients, beyond the subcommands that the tables list. */

/** A comment that starts a line with one of these gives the gate a command, as the token's owner. */
const GATE_COMMAND = /(?:^|[\n="']|\\n)[ \t]*\/(?:approve|override|lgtm)\b(?! cancel)/i;
const GATE_COMMAND_LINE = /^[ \t]*\/(?:approve|override|lgtm)\b(?! cancel)/im;

const ROUTES = [
  {
    route: /\/(?:pulls|merge_requests)\/[^/]+\/(?:merge(?:-async)?|approve)\b|\/merges$/,
    rule: "publishing",
    what: "It merges or approves a pull request.",
  },
  {
    route: /\/releases(?:\/|$)(?!generate-notes)/,
    rule: "publishing",
    what: "It publishes or changes a release.",
  },
  {
    route:
      /\/(?:protection|rulesets)\b|\/workflows\/[^/]+\/disable|\/contents\/\.github\/(?:workflows|proofgate)/,
    rule: "self-protection",
    what: "It changes what guards the repository.",
  },
] as const;

export function judgeForgeCall(
  call: Invocation,
  { method, route, body }: { method: string; route: string; body: string },
): void {
  if (method.toUpperCase() === "GET") {
    return;
  }
  const found = ROUTES.find((each) => each.route.test(route));
  const approves = /\bAPPROVE\b/.test(body) && /reviews|graphql/.test(route);
  const merges = /\b(?:mergePullRequest|enablePullRequestAutoMerge|enqueuePullRequest)\b/.test(
    body,
  );
  if (found) {
    call.stop(found.rule, found.what);
  } else if (approves || merges || GATE_COMMAND.test(body)) {
    call.stop("publishing", "It merges or approves a pull request.");
  } else if (method.toUpperCase() === "DELETE" && /repos\/[^/]+\/[^/]+\/?$/.test(route)) {
    call.stop("deletion", "It deletes a repository.");
  } else if (
    route.includes("/git/refs/") &&
    (method.toUpperCase() === "DELETE" || body.includes("force"))
  ) {
    call.stop("destructive-git", "It deletes or rewrites a branch that others share.");
  }
}

const FIELDS = "-f --raw-field -F --field";

function client(call: Invocation): void {
  const valued = `${FIELDS} -X --method -H --header -q --jq -t --title -R --repo -b --body --body-file --notes-file -m --message --input -S --search`;
  const args = call.parse({ valued });
  const [area, action = "", ...rest] = args.operands;
  const files = [
    ...args.values(area === "api" ? "--input" : "-F --body-file --notes-file"),
    ...args.values(FIELDS).flatMap((field) => field.split("=@")[1] ?? []),
  ];
  const body = [
    ...args.values(`${FIELDS} -b --body -m --message`),
    ...files.map((file) => call.contentOf(file) ?? ""),
  ].join("\n");
  call.read([...files, ...(area === "gist" ? rest : [])]);
  call.output = action === "view" || action === "download" ? DOWNLOADED : call.output;

  if (area === "api") {
    const method = args.value("-X --method") ?? (args.has(`${FIELDS} --input`) ? "POST" : "GET");
    judgeForgeCall(call, { method, route: action, body });
    call.output = DOWNLOADED;
  } else if (["comment", "review", "note"].includes(action) && GATE_COMMAND_LINE.test(body)) {
    call.stop("publishing", "It approves a change in the name of the token's owner.");
  }
}

export const FORGES: Record<string, Program> = { "gh glab": client };
