import type { Config } from '../../config/config.js';
import { codeAnswerInput } from '../../core/sign-in/address-codes.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import {
  apiSignInContext,
  laterOptionsInput,
  resumedSignInContext,
  signInReply,
  sessionOptionsInput,
} from '../../http/api/session-reply.js';
import { register } from './register.js';
import { registrationInput } from './rules.js';
import { finishRegistration, startRegistration, verifiedRegistrationInput } from './verify-email.js';

const verifiesEmail = (config: Config) => config.signIn.registration?.verifyEmail === true;

const registerWithCode = endpoint({
  method: 'POST',
  path: '/register',
  summary: 'Ask for an account, and be mailed a code. The answer is the same for an address that is taken',
  signedIn: false,
  body: verifiedRegistrationInput.extend(sessionOptionsInput.shape),
  status: 202,
  returns: replies.challenge,
  handle: async ({ services, context, body: { device, tokens, ...input } }) => ({
    challenge: await startRegistration(services, input, { device, tokens }, context.client),
  }),
});

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/register',
    summary: 'Make an account and sign in',
    signedIn: false,
    offered: (config) => config.signIn.registration !== undefined,
    variant: (config) => (verifiesEmail(config) ? registerWithCode : undefined),
    body: registrationInput.extend(sessionOptionsInput.shape),
    status: 201,
    returns: replies.signedIn,
    handle: async ({ services, context, body: { device, tokens, ...input } }) =>
      signInReply(
        context,
        await register(
          services,
          input,
          services.config.signIn.registration,
          apiSignInContext(context, { device, tokens }),
        ),
      ),
  }),

  endpoint({
    method: 'POST',
    path: '/register/verify',
    summary: 'Make the account and sign in, with the mailed code',
    signedIn: false,
    offered: verifiesEmail,
    body: codeAnswerInput.extend(laterOptionsInput.shape),
    status: 201,
    returns: replies.signedIn,
    handle: async ({ services, context, body }) =>
      signInReply(
        context,
        await finishRegistration(services, body, context.client, resumedSignInContext(context, body)),
      ),
  }),
];
