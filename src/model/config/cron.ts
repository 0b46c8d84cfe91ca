import { Cron } from "croner";

export function cronProblem(pattern: string): string | null {
  try {
    const hasFiveFields = pattern.trim().split(/\s+/).length === 5;
    if (hasFiveFields && new Cron(pattern).nextRun(new Date(0)) !== null) {
      return null;
    }
  } catch {
    // The advice below is plainer than the parser's own.
  }
  return 'is not a cron schedule; write five fields, such as "0 7 * * 1" for Monday at 07:00';
}
