import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../../../model/text.js";
import { messageOf, UserError } from "../../../model/user-error.js";

/** How one language's part of a project is installed, built and tested. */
export interface Toolchain {
  name: string;
  setup: string | null;
  checks: { name: "build" | "test"; command: string; junit?: string }[];
}

/** The top of a checkout. */
export interface Checkout {
  /** Its files and folders. */
  names: string[];
  /** A file's text; empty if there is no such file. */
  read(name: string): string;
}

export function openCheckout(root: string): Checkout {
  const names = readdirSync(root).sort();
  return {
    names,
    read(name: string): string {
      try {
        return names.includes(name) ? decodeText(readFileSync(join(root, name))) : "";
      } catch (error) {
        throw new UserError(
          `Can't read ${name} to find the project's commands. ${messageOf(error)}`,
        );
      }
    },
  };
}
