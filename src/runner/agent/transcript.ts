import { StringDecoder } from "node:string_decoder";
import { parseLine } from "../../model/json-lines.js";
import { LIMITS } from "../../model/limits.js";
import type { CheckLog } from "../log/check-log.js";
import type { Adapter, Report } from "./adapters/adapter.js";
import { RESULT_BYTES } from "./leavings.js";

/** Reads an agent's standard output as it comes, into its report and the log. */
export class Transcript {
  readonly report: Report = {
    ending: null,
    error: null,
    lastMessage: null,
    costUsd: null,
    turns: null,
    toolsRan: 0,
  };
  private readonly decoder = new StringDecoder("utf8");
  private pending = "";

  /** With no adapter the output is plain text, and all of it is the agent's message. */
  constructor(
    private readonly adapter: Adapter | null,
    private readonly log: Pick<CheckLog, "write">,
  ) {}

  write(chunk: Buffer): void {
    const text = this.decoder.write(chunk);
    if (this.adapter === null) {
      this.log.write(chunk);
      const said = this.report.lastMessage ?? "";
      this.report.lastMessage = said.length > RESULT_BYTES ? said : said + text;
      return;
    }
    const [continued = "", ...others] = text.split("\n");
    // A line that outgrows the limit is cut, which leaves it unreadable, and is not logged.
    this.pending += this.pending.length > LIMITS.logBytes ? "" : continued;
    for (const next of others) {
      this.endLine();
      this.pending = next;
    }
  }

  endLine(): void {
    const line = this.pending;
    this.pending = "";
    if (this.adapter !== null && line.trim() !== "" && line.length <= LIMITS.logBytes) {
      const event = parseLine(line);
      const text = event === undefined ? `${line}\n` : this.adapter.hear(event, this.report);
      this.log.write(Buffer.from(text));
    }
  }
}
