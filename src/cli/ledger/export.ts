import { printAll } from "../lines.js";
import { EXIT } from "../output.js";
import { downloadLedger } from "./source.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  await printAll(downloadLedger(options));
  return EXIT.ok;
}
