import type { Remark } from "../../model/agent/remark.js";
import { parseCommands } from "../commands.js";
import { withoutQuotedEmail } from "../source/email.js";
import { scanLines } from "../source/lines.js";

/** Whether people with write access, known by their ids, wrote every word of it. */
export function isByWriters({ author, editors }: Remark, writers: ReadonlySet<number>): boolean {
  return [author, ...editors].every((person) => person !== null && writers.has(person.id));
}

/** What a brief may take from a remark: nothing unless it is by people with write access. */
export function trustedWords(remark: Remark, writers: ReadonlySet<number>): string {
  return isByWriters(remark, writers) ? ownWords(remark.body) : "";
}

/** Less what it quotes, which is someone else's, what HTML comments hide, and its commands. */
export function ownWords(markdown: string): string {
  return withoutQuotedEmail(scanLines(markdown))
    .filter(({ kind, raw }) => kind !== "other" || raw.trim() === "")
    .filter(({ raw }) => !raw.trimStart().startsWith("> "))
    .filter(({ kind, text }) => kind !== "prose" || !isCommand(text))
    .map(({ text }) => text)
    .join("\n")
    .trim();
}

function isCommand(line: string): boolean {
  return line.trimStart().startsWith("/") && parseCommands(line).length > 0;
}
