import type { AlertFormat } from "../../model/brakes/alert.js";

/** By the path, so that a proxy's host makes no difference. Most other services take Slack's shape. */
export function formatOfAddress({ pathname }: URL): AlertFormat {
  if (/\/sendMessage$/i.test(pathname)) {
    return "telegram";
  }
  return /^\/api(?:\/v\d+)?\/webhooks\/\d+\/[^/]+\/?$/.test(pathname) ? "discord" : "slack";
}
