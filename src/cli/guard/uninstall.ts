import { withoutGuard } from "../../guard/install/registration.js";
import { EXIT, print } from "../output.js";
import { changeSettings } from "./settings.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const result = changeSettings(options, withoutGuard);
  if (result !== null) {
    print(`The guard ${result.changed ? "is no longer" : "was not"} in ${result.path}.`);
  }
  return EXIT.ok;
}
