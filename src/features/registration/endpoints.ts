import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { apiSignInContext, sendSignInOutcome, sessionOptionsInput } from '../../http/api/session-reply.js';
import { register, registrationInput } from './register.js';

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/register',
    summary: 'Make an account and sign in',
    signedIn: false,
    offered: (config) => config.signIn.registration !== undefined,
    body: registrationInput.extend(sessionOptionsInput.shape),
    status: 201,
    returns: replies.signedIn,
    handle: async ({ services, context, body: { device, tokens, ...input } }) =>
      sendSignInOutcome(
        context,
        await register(
          services,
          input,
          services.config.signIn.registration,
          apiSignInContext(context, { device, tokens }),
        ),
      ),
  }),
];
