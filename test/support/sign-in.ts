const cookiesIn = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .filter((pair) => !pair?.endsWith("="))
    .join("; ");

/** Goes to the sandbox's page and chooses a person. Gives the way back, not yet taken. */
export async function authorize(app: string, person: string | null, returnTo = "/") {
  const query = new URLSearchParams({ return_to: returnTo });
  const start = await fetch(`${app}/sign-in/github?${query}`, { redirect: "manual" });
  const chosen = await fetch(start.headers.get("location") ?? "", {
    method: "POST",
    body: new URLSearchParams(person === null ? {} : { person }),
    redirect: "manual",
  });
  return { callback: chosen.headers.get("location") ?? "", cookie: cookiesIn(start) };
}

/** Signs in to the App at `app` through the sandbox, as a browser would. */
export async function signIn(app: string, person: string, returnTo = "/") {
  const { callback, cookie } = await authorize(app, person, returnTo);
  const response = await fetch(callback, { headers: { cookie }, redirect: "manual" });
  return { cookie: cookiesIn(response), response };
}
