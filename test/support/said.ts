import type { CommandName } from "../../src/model/command.js";
import type { CommandRecord } from "../../src/model/command-record.js";
import { person } from "./gate-facts.js";

/** That many seconds into the story, as GitHub's clock gives it. */
export function second(count: number): string {
  return new Date(Date.UTC(2026, 0, 1) + count * 1000).toISOString();
}

/** `line` is `login /name argument`. The post's id is the second at which it was written. */
export function said(at: number, line: string, rest: Partial<CommandRecord> = {}): CommandRecord {
  const [login = "", name = "", ...words] = line.split(" ");
  return {
    post: {
      source: "comment",
      id: at,
      node_id: `post-${at}`,
      url: `https://github.example.com/acme/wiki/pull/7#issuecomment-${at}`,
      author: person(login),
      created_at: second(at),
      via_app: false,
    },
    position: 0,
    command: { name: name.slice(1) as CommandName, argument: words.join(" "), body: "" },
    refused: false,
    reply: null,
    binding: null,
    about: null,
    ...rest,
  };
}
