import { z } from "zod";
import { reading } from "../access.js";
import { findPull } from "../domain/lookup.js";
import { createStack, extendStack, unstack } from "../domain/stacks.js";
import { found } from "../errors.js";
import { bodyOf, type Call, enter, numberParam, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Scope } from "../hub.js";
import { stackJson } from "../json/pulls.js";
import type { Pull, Stack } from "../state.js";
import { REPO } from "./routes.js";

const STACKS = `${REPO}/stacks`;
const READING = reading("pull_requests");

function namedPulls(c: Call, { repo }: Scope, atLeast: number): Pull[] {
  const { pull_requests } = bodyOf(
    c,
    z.object({ pull_requests: z.array(z.int()).min(atLeast).max(100) }),
  );
  return pull_requests.map((number) => found(findPull(repo, number)));
}

function liveStacks({ repo }: Scope): Stack[] {
  return repo.stacks.filter(({ pulls }) => pulls.length > 0);
}

function enterStack(c: Call): { scope: Scope; stack: Stack } {
  const scope = enter(c, READING);
  return {
    scope,
    stack: found(liveStacks(scope).find(({ number }) => number === numberParam(c, "number"))),
  };
}

export function mountStacks(server: Server): void {
  server.get(STACKS, (c) => {
    const scope = enter(c, READING);
    const member = c.req.query("pull_request");
    const chosen = liveStacks(scope).filter(
      ({ pulls }) => !member || pulls.some(({ number }) => number === Number(member)),
    );
    return c.json(pageOf(c, chosen).map((stack) => stackJson(scope, stack)));
  });

  server.post(STACKS, (c) => {
    const scope = enter(c, READING);
    return c.json(stackJson(scope, createStack(scope, namedPulls(c, scope, 2))), 201);
  });

  server.get(`${STACKS}/:number`, (c) => {
    const { scope, stack } = enterStack(c);
    return c.json(stackJson(scope, stack));
  });

  server.post(`${STACKS}/:number/add`, (c) => {
    const { scope, stack } = enterStack(c);
    extendStack(scope, stack, namedPulls(c, scope, 1));
    return c.json(stackJson(scope, stack));
  });

  server.post(`${STACKS}/:number/unstack`, (c) => {
    const { scope, stack } = enterStack(c);
    unstack(scope, stack);
    return stack.pulls.length > 0 ? c.json(stackJson(scope, stack)) : c.body(null, 204);
  });
}
