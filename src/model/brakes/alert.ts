export const ALERT_FORMATS = ["slack", "discord", "telegram"] as const;
export type AlertFormat = (typeof ALERT_FORMATS)[number];

export interface Alert {
  kind: "breaker" | "budget" | "critical_fail" | "question" | "request";
  /** What it is about, such as `unit:12`. Alerts of one kind and key share a cool-down. */
  key: string;
  /** Plain text. It may quote anyone: it is clipped, and sent so that it stays text. */
  message: string;
  /** The page on which to act. */
  url: string | null;
}

export interface AlertWebhook {
  /** A secret: whoever has it can post to the channel. */
  url: string;
  format: AlertFormat;
}
