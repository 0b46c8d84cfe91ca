import { removeLock } from "../../guard/state/lock.js";
import { EXIT, print } from "../output.js";
import { here } from "./here.js";

export async function run(): Promise<number> {
  print(removeLock(here().root) ? "Unlocked." : "There was no lock.");
  return EXIT.ok;
}
