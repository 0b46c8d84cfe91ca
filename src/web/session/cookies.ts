import type { Context } from "hono";
import { getCookie, setCookie } from "hono/cookie";
import { browserOrigin } from "../address.js";

type Name = "proofgate_session" | "proofgate_sign_in";

export interface Cookies {
  read(name: Name): string | undefined;
  write(name: Name, value: string, seconds: number): void;
  clear(name: Name): void;
}

/** Over HTTPS they are `__Host-` cookies: Secure, and not to be planted by a sibling domain. */
export function cookiesOf(context: Context, publicUrl: string | undefined): Cookies {
  const prefix = (publicUrl ?? browserOrigin(context)).startsWith("https:") ? "host" : undefined;
  function write(name: Name, value: string, maxAge: number): void {
    // Strict would withhold it from the Details link, and from the way back from GitHub.
    setCookie(context, name, value, { prefix, maxAge, path: "/", httpOnly: true, sameSite: "Lax" });
  }
  return {
    read: (name) => getCookie(context, name, prefix),
    write,
    clear: (name) => write(name, "", 0),
  };
}
