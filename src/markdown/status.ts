import type { Status } from "../model/status.js";

export const STATUS_MARKS: Record<Status, string> = {
  PASS: "✅ PASS",
  WARN: "⚠️ WARN",
  FAIL: "❌ FAIL",
};
