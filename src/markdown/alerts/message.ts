import type { Alert, AlertWebhook } from "../../model/brakes/alert.js";
import { clip, oneLine } from "../text.js";

/** Discord takes the least: 2,000 UTF-16 units, of which an emoji needs two. */
const MAX_MESSAGE = 700;
const SUPPRESS_EMBEDS = 1 << 2;
const BREAK = "\u200b";

const TITLES: Record<Alert["kind"], string> = {
  breaker: "breaker",
  budget: "budget",
  critical_fail: "critical FAIL",
  question: "an agent's question",
  request: "an agent's request",
};

/** The JSON body that a service takes, in which the message can neither mention, link nor format. */
export function alertBody(alert: Alert, repository: string, webhook: AlertWebhook): object {
  const title = `Proofgate, ${repository}: ${TITLES[alert.kind]}`;
  const message = clip(defuse(oneLine(clip(alert.message, MAX_MESSAGE))), MAX_MESSAGE);
  const address = alert.url === null ? [] : [alert.url];
  switch (webhook.format) {
    case "slack":
      return {
        text: escapeForSlack([title, message, ...address].join("\n")),
        mrkdwn: false,
        unfurl_links: false,
        unfurl_media: false,
      };
    case "discord":
      return {
        content: ["```", title, message.replaceAll("`", "'"), "```", ...address].join("\n"),
        allowed_mentions: { parse: [] },
        flags: SUPPRESS_EMBEDS,
      };
    case "telegram":
      return {
        chat_id: new URL(webhook.url).searchParams.get("chat_id"),
        text: [title, message, ...address].join("\n"),
        entities: [{ type: "pre", offset: title.length + 1, length: message.length }],
        link_preview_options: { is_disabled: true },
      };
  }
}

/** Some services find mentions and addresses even in plain text. */
function defuse(line: string): string {
  return line.replace(/@|:(?=\/\/)|www(?=\.)|\](?=\()/gi, `$&${BREAK}`);
}

function escapeForSlack(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
