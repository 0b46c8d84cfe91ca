import type { CheckMethod } from "../model/config/endpoint.js";
import type { Execution } from "../model/observation.js";
import { rootCauseOf } from "../model/user-error.js";
import { TextSearch } from "./content/text.js";
import type { Timebox } from "./process/timebox.js";

const LOGGED_BODY_BYTES = 16 * 1024;

type HttpCheck = Extract<CheckMethod, { http: string }>;

export async function runHttpCheck(
  check: HttpCheck,
  timebox: Timebox,
  onOutput: (chunk: Buffer) => void,
): Promise<Execution> {
  const noProcess = { exit_code: null, signal: null };
  onOutput(Buffer.from(`GET ${check.http}\n`));
  try {
    const expectsRedirect = check.status >= 300 && check.status < 400;
    const reply = await fetch(check.http, {
      signal: timebox.signal,
      redirect: expectsRedirect ? "manual" : "follow",
      headers: { "user-agent": "proofgate" },
    });
    onOutput(Buffer.from(`${reply.status} ${reply.statusText}\n\n`));
    const texts = check.contains === null ? [] : [check.contains];
    const http = { status: reply.status, texts_found: await search(reply, texts, onOutput) };
    return { ...noProcess, ending: "finished", http, problem: null };
  } catch (error) {
    if (timebox.signal.aborted) {
      return { ...noProcess, ending: timebox.ending(), http: null, problem: null };
    }
    const problem = `The request to ${check.http} failed (${rootCauseOf(error)}).`;
    onOutput(Buffer.from(`${problem}\n`));
    return { ...noProcess, ending: "finished", http: null, problem };
  }
}

/** Reads no further than it must, so that an endless answer can still pass. */
async function search(
  reply: Response,
  texts: string[],
  onOutput: (chunk: Buffer) => void,
): Promise<string[]> {
  const finder = new TextSearch(texts);
  const decoder = new TextDecoder();
  let logged = 0;
  for await (const chunk of reply.body ?? []) {
    if (logged < LOGGED_BODY_BYTES) {
      onOutput(Buffer.from(chunk));
      logged += chunk.length;
    }
    finder.push(decoder.decode(chunk, { stream: true }));
    if (finder.isDone) {
      break;
    }
  }
  return [...finder.found];
}
