import { z } from 'zod';
import { pageQuery, paginate } from '../../core/paging.js';
import { signIn } from '../../core/sign-in/sign-in.js';
import { challengeInput } from '../../core/sign-in/types.js';
import { action } from '../../http/api/action.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { apiSignInContext, signInReply, sessionOptionsInput } from '../../http/api/session-reply.js';
import {
  addPasskey,
  beginPasskeyEnrolment,
  listPasskeys,
  newPasskeyInput,
  passkeyName,
  removePasskey,
  renamePasskey,
} from './manage.js';
import { beginPasskeySignIn, passkeyProof } from './proof.js';
import { beginPasskeyStepUp, stepUpWithPasskey } from './step-up.js';
import { credentialInput } from './webauthn.js';

const passkeyReply = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: replies.time,
  lastUsedAt: replies.time.nullable(),
});
const optionsReply = z.object({
  challenge: z.string(),
  options: z.looseObject({}).describe('WebAuthn options, as JSON'),
});

const assertionBody = z.object({ challenge: challengeInput, credential: credentialInput });
const onePasskey = z.object({ passkey: passkeyReply });

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/passkeys/login/options',
    summary: 'Begin a sign-in by passkey or, given a challenge, its second step',
    signedIn: false,
    body: z.object({ challenge: challengeInput.optional() }),
    returns: optionsReply,
    handle: ({ services, context, body }) =>
      beginPasskeySignIn(services, context.relyingParty, body.challenge, context.client),
  }),

  endpoint({
    method: 'POST',
    path: '/passkeys/login',
    summary: 'Sign in with a passkey',
    signedIn: false,
    body: assertionBody.extend(sessionOptionsInput.shape),
    returns: replies.signedIn,
    handle: async ({ services, context, body }) => {
      const proof = await passkeyProof(services, body.challenge, body.credential);
      return signInReply(context, await signIn(services, proof, apiSignInContext(context, body)));
    },
  }),

  endpoint({
    method: 'POST',
    path: '/passkeys/prove/options',
    summary: 'Begin to let this session pass a second factor',
    signedIn: true,
    returns: optionsReply,
    handle: ({ services, context, principal }) =>
      beginPasskeyStepUp(services, principal, context.relyingParty),
  }),

  action({
    method: 'POST',
    path: '/passkeys/prove',
    summary: 'Let this session pass a second factor, with a passkey',
    signedIn: true,
    body: assertionBody,
    handle: ({ services, principal, body }) =>
      stepUpWithPasskey(services, principal, body.challenge, body.credential),
  }),

  endpoint({
    method: 'POST',
    path: '/passkeys/options',
    summary: 'Begin to enrol a passkey',
    signedIn: true,
    returns: optionsReply,
    handle: ({ services, context, principal }) =>
      beginPasskeyEnrolment(services, principal, context.relyingParty),
  }),

  endpoint({
    method: 'POST',
    path: '/passkeys',
    summary: 'Enrol a passkey',
    signedIn: true,
    body: newPasskeyInput,
    status: 201,
    returns: onePasskey,
    handle: async ({ services, principal, body }) => ({
      passkey: await addPasskey(services, principal, body),
    }),
  }),

  endpoint({
    method: 'GET',
    path: '/passkeys',
    summary: "The signed-in user's passkeys",
    signedIn: true,
    query: pageQuery,
    returns: replies.pageOfItems(passkeyReply),
    handle: async ({ services, principal, query }) =>
      paginate(await listPasskeys(services, principal), query, ({ name }) => name),
  }),

  endpoint({
    method: 'PATCH',
    path: '/passkeys/:id',
    summary: 'Rename a passkey',
    signedIn: true,
    body: z.object({ name: passkeyName }),
    returns: onePasskey,
    handle: async ({ services, principal, id, body }) => ({
      passkey: await renamePasskey(services, principal, id, body.name),
    }),
  }),

  action({
    method: 'DELETE',
    path: '/passkeys/:id',
    summary: 'Remove a passkey',
    signedIn: true,
    handle: ({ services, principal, id }) => removePasskey(services, principal, id),
  }),
];
