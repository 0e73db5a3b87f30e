import { z } from 'zod';
import { IDENTIFIER_KINDS } from '../accounts/identifiers.js';
import { invalidField } from '../base/errors.js';
import { endOwnSession, listOwnSessions } from '../flows/own-sessions.js';
import { pageOf, pageQuery } from '../flows/paging.js';
import { deviceInput, identifierInput, ownPolicy, secretInput, signIn } from '../flows/sign-in.js';
import { signOut } from '../flows/sign-out.js';
import { credentialsOf } from '../http/admit.js';
import { endpoint } from '../http/endpoint.js';
import { deliver, sessionReply } from './session-reply.js';

const loginBody = z.object({
  username: identifierInput.optional(),
  email: identifierInput.optional(),
  phone: identifierInput.optional(),
  password: secretInput.optional(),
  pin: secretInput.optional(),
  device: deviceInput.optional(),
  tokens: z.enum(['cookie', 'body']).default('cookie'),
});

/** The one of these fields that is given, with its value. */
function exactlyOne<Field extends string>(body: Partial<Record<Field, string>>, fields: readonly Field[]) {
  const given = fields.flatMap((field) => {
    const value = body[field];
    return value === undefined ? [] : [{ field, value }];
  });
  if (given.length === 1 && given[0]) return given[0];
  throw invalidField(given[1]?.field ?? fields[0] ?? 'body', `Give exactly one of ${fields.join(', ')}.`);
}

export const sessionEndpoints = [
  endpoint({
    method: 'POST',
    path: '/login',
    summary: 'Sign in',
    signedIn: false,
    body: loginBody,
    async handle({ core, visit, body }) {
      const identifier = exactlyOne(body, IDENTIFIER_KINDS);
      const secret = exactlyOne(body, ['password', 'pin'] as const);
      const signedIn = await signIn(
        core,
        {
          method: secret.field,
          secret: secret.value,
          kinds: [identifier.field],
          identifier: identifier.value,
        },
        {
          policy: ownPolicy(core, body.tokens),
          client: visit.client,
          device: body.device,
          replaces: visit.inbound.cookies,
        },
      );
      return deliver(visit, signedIn);
    },
  }),

  endpoint({
    method: 'POST',
    path: '/refresh',
    summary: 'Exchange a refresh token for new tokens',
    signedIn: false,
    body: z.object({ refreshToken: z.string().optional() }),
    async handle({ core, visit, body }) {
      const refresh = body.refreshToken === undefined ? visit.inbound.cookies.refresh : [body.refreshToken];
      const { lease, grant, accessExpiresAt } = await core.authenticator.authenticate(
        { access: [], refresh },
        'refresh',
        visit.client,
      );
      const { user } = lease.identity;
      return grant
        ? deliver(visit, { user, grant })
        : sessionReply(user, lease.standing.record, accessExpiresAt);
    },
  }),

  endpoint({
    method: 'POST',
    path: '/logout',
    summary: 'End this session, or all of them',
    signedIn: false,
    body: z.object({ refreshToken: z.string().nullish(), everywhere: z.boolean().optional() }),
    async handle({ core, visit, body }) {
      const { access, refresh } = credentialsOf(visit.inbound);
      const credentials = { access, refresh: body.refreshToken ? [body.refreshToken, ...refresh] : refresh };
      await signOut(core, credentials, { everywhere: body.everywhere, client: visit.client });
      visit.clearCookies();
      return { ok: true };
    },
  }),

  endpoint({
    method: 'GET',
    path: '/me',
    summary: 'The signed-in user and session',
    signedIn: true,
    handle: ({ caller: { user, session } }) =>
      sessionReply(user, session.lease.standing.record, session.accessExpiresAt),
  }),

  endpoint({
    method: 'GET',
    path: '/sessions',
    summary: "The signed-in user's sessions",
    signedIn: true,
    query: pageQuery,
    handle: async ({ core, caller, query }) =>
      pageOf(await listOwnSessions(core, caller), query, ({ address, userAgent, device }) =>
        [address, userAgent, device?.id, device?.name, device?.model].join(' '),
      ),
  }),

  endpoint({
    method: 'DELETE',
    path: '/sessions/:id',
    summary: "End one of the signed-in user's sessions",
    signedIn: true,
    async handle({ core, caller, id }) {
      await endOwnSession(core, caller, id);
      return { ok: true };
    },
  }),
];
