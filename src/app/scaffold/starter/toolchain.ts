import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeLeniently } from "../../../model/text.js";
import { messageOf, UserError } from "../../../model/user-error.js";

/** How one language's part of a project is installed, built and tested. */
export interface Toolchain {
  name: string;
  setup: string | null;
  checks: Check[];
  /** The workflow step that installs the version which the project asks for, if it asks. */
  step?: { uses: string; with: Record<string, string | boolean> };
}

export interface Check {
  name: "build" | "test";
  command: string;
  /** What shows that tests ran: the path of a report, or the command's own output. */
  junit?: string;
  printsTests?: boolean;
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
      const file = join(root, name);
      try {
        return existsSync(file) ? decodeLeniently(readFileSync(file)) : "";
      } catch (error) {
        throw new UserError(
          `Can't read ${name} to find the project's commands. ${messageOf(error)}`,
        );
      }
    },
  };
}
