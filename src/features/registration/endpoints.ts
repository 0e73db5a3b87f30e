import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { contextOf, deliver, sessionWishes } from '../../http/api/session-reply.js';
import { register, registrationInput } from './register.js';

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/register',
    summary: 'Make an account and sign in',
    signedIn: false,
    offered: (config) => config.signIn.registration !== undefined,
    body: registrationInput.extend(sessionWishes.shape),
    status: 201,
    returns: replies.signedIn,
    handle: async ({ services, context, body: { device, tokens, ...input } }) =>
      deliver(
        context,
        await register(
          services,
          input,
          services.config.signIn.registration,
          contextOf(context, { device, tokens }),
        ),
      ),
  }),
];
