import { onTestFinished, vi } from "vitest";

type Meddle = (send: () => Promise<Response>, init: RequestInit, url: string) => Promise<Response>;

/**
 * Stands between the App and the sandbox, which share this process, for the App's calls to a path.
 * It makes the single faults that the sandbox's random ones can't. Gives the way to stop.
 */
export function interceptApp(path: RegExp, meddle: Meddle) {
  const real = globalThis.fetch;
  const spy = vi.spyOn(globalThis, "fetch").mockImplementation((url, init = {}) => {
    const send = () => real(url, init);
    const isApp = new Headers(init.headers).has("x-github-api-version");
    return isApp && path.test(String(url)) ? meddle(send, init, String(url)) : send();
  });
  const stop = () => spy.mockRestore();
  onTestFinished(stop);
  return stop;
}
