import { parse, print, visit } from "graphql";
import { z } from "zod";
import { HOUR_MS } from "../model/config/duration.js";

const TIMEOUT_MS = 10_000;

/** A server may be upgraded while the App runs, so what it lacks is asked again now and then. */
const REMEMBERED_MS = HOUR_MS;

/** GraphQL fields and arguments that older servers lack, along with the feature that they tell of. */
const DISPENSABLE: readonly string[] = [
  "stack",
  "blockedBy",
  "blocking",
  "subIssues",
  "archivedStates",
];

/** Not in every server's list of webhooks, and one unknown event spoils a whole manifest. */
const UNSURE_EVENTS: readonly string[] = ["issue_dependencies", "merge_group", "sub_issues"];

const unknownNameSchema = z.object({
  extensions: z.union([
    z.object({ argumentName: z.string() }).transform(({ argumentName }) => argumentName),
    z.object({ fieldName: z.string() }).transform(({ fieldName }) => fieldName),
  ]),
});

/** What one server has turned out to lack. GitHub.com lacks nothing: there, that is a fault. */
class Lacks {
  readonly #learnedAt = new Map<string, number>();

  constructor(private readonly apiUrl: string) {}

  has(name: string): boolean {
    const learnedAt = this.#learnedAt.get(name);
    return learnedAt !== undefined && Date.now() - learnedAt < REMEMBERED_MS;
  }

  /** False when this server may not lack it. */
  learn(name: string): boolean {
    if (hasEnterpriseLayout(this.apiUrl)) {
      this.#learnedAt.set(name, Date.now());
    }
    return this.has(name);
  }

  /** Whether these GraphQL errors are all about names that a document can do without. */
  learnFrom(errors: readonly unknown[]): boolean {
    const names = errors.map((error) => unknownNameSchema.safeParse(error).data?.extensions ?? "");
    return (
      names.length > 0 && names.every((name) => DISPENSABLE.includes(name) && this.learn(name))
    );
  }

  /** The document without what the server lacks. */
  fit(document: string): string {
    const lacking = DISPENSABLE.filter((name) => this.has(name) && document.includes(name));
    if (lacking.length === 0) {
      return document;
    }
    const dropIfLacking = ({ name }: { name: { value: string } }): null | undefined =>
      lacking.includes(name.value) ? null : undefined;
    return print(visit(parse(document), { Field: dropIfLacking, Argument: dropIfLacking }));
  }
}

const servers = new Map<string, Lacks>();

export function lacksOf(apiUrl: string): Lacks {
  const lacks = servers.get(apiUrl) ?? new Lacks(apiUrl);
  servers.set(apiUrl, lacks);
  return lacks;
}

function hasEnterpriseLayout(apiUrl: string): boolean {
  return apiUrl.endsWith("/api/v3");
}

/** The events to leave out of a manifest. Even a server in private mode gives its version. */
export async function unsureEvents(apiUrl: string): Promise<readonly string[]> {
  if (!hasEnterpriseLayout(apiUrl)) {
    return [];
  }
  const response = await fetch(`${apiUrl}/meta`, {
    headers: { "user-agent": "proofgate" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => null);
  await response?.body?.cancel();
  return unsureEventsBy(Object.fromEntries(response?.headers ?? []));
}

/** By the headers of any of the server's replies. */
export function unsureEventsBy(headers: Record<string, unknown>): readonly string[] {
  return "x-github-enterprise-version" in headers ? UNSURE_EVENTS : [];
}
