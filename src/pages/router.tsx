import { fileURLToPath } from 'node:url';
import express, { Router, type Response } from 'express';
import { z } from 'zod';
import { fields } from '../accounts/fields.js';
import { isRefusal, Refusal } from '../base/errors.js';
import { parseInput } from '../flows/input.js';
import { identifierInput, passwordProof } from '../flows/proofs/password.js';
import { ownPolicy, signIn } from '../flows/sign-in.js';
import { signOut } from '../flows/sign-out.js';
import { markAsRefusal, toRefusal } from '../http/problem.js';
import { readForm } from '../http/read-body.js';
import { Visit } from '../http/visit.js';
import { sendPage } from './layout.js';
import { SignInPage } from './sign-in-page.js';

const signInForm = z.object({ username: identifierInput, password: fields.password });

/** Express's own `redirect` would escape the address again. */
function goTo(response: Response, address: string): void {
  response.writeHead(303, { Location: address, 'Content-Length': 0 }).end();
}

export function pagesRouter(): Router {
  const router = Router({ caseSensitive: true });
  const assets = fileURLToPath(new URL('assets', import.meta.url));
  router.use('/assets', express.static(assets, { index: false, redirect: false }));

  router.get('/sign-in', async (request, response) => {
    const visit = Visit.of(request);
    const { site } = visit.edge;
    const next = site.safeNext(request.query.next);
    const caller = await visit.authenticate().catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
    });
    await visit.deliverRenewal();
    if (caller) goTo(response, next);
    else sendPage(response, <SignInPage authPath={site.authPath} next={next} />);
  });

  router.post('/sign-in', async (request, response) => {
    const visit = Visit.of(request);
    const { core, edge, inbound } = visit;
    visit.refuseCrossSite();
    const form = await readForm(request, response);
    const next = edge.site.safeNext(form.next ?? request.query.next);
    try {
      const { username, password } = parseInput(signInForm, form);
      const kinds = username.includes('@')
        ? (['email', 'username'] as const)
        : (['username', 'phone'] as const);
      const proof = await passwordProof(core, {
        method: 'password',
        kinds,
        identifier: username,
        secret: password,
      });
      const outcome = await signIn(core, proof, visit.signInContext(ownPolicy(core, 'cookie')));
      if (outcome.step) throw new Refusal('FORBIDDEN', { message: 'This account needs a further step.' });
      visit.setCookies(outcome.grant);
      goTo(response, next);
    } catch (error) {
      const refusal = toRefusal(error, core.log, inbound.id);
      const message = refusal.errors ? 'Enter your username and password.' : refusal.message;
      const username = typeof form.username === 'string' ? form.username : undefined;
      markAsRefusal(response.status(refusal.status), refusal);
      sendPage(
        response,
        <SignInPage authPath={edge.site.authPath} next={next} username={username} error={message} />,
      );
    }
  });

  router.post('/sign-out', async (request, response) => {
    const visit = Visit.of(request);
    visit.refuseCrossSite();
    await signOut(visit.core, visit.inbound.cookies, { client: visit.client });
    visit.clearCookies();
    goTo(response, `${visit.edge.site.authPath}/sign-in`);
  });

  return router;
}
