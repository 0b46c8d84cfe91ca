import type { CommandName } from "../model/command.js";
import { value } from "./gate/inline.js";

/* What the App answers to a command. Each is one line of Markdown. */

export function refusalLine(login: string, name: CommandName, why: string): string {
  const mention = /^[\w-]+$/.test(login) ? `@${login}` : value(login);
  return `${mention} \`/${name}\` was refused. ${why}`;
}

export function gitHubRefusedReply(reason: string): string {
  return `GitHub did not allow it: ${value(reason)}. Mend that, then comment it again.`;
}

export function packetReply(number: number, wasUpdated: boolean): string {
  return wasUpdated
    ? `Updated debug packet #${number} with the latest failure.`
    : `Opened debug packet #${number}. Add your hypotheses there.`;
}
