import type { Config } from '../../config/config.js';
import { codeAnswerInput } from '../../core/sign-in/address-codes.js';
import { signIn } from '../../core/sign-in/sign-in.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import {
  laterOptionsInput,
  resumedSignInContext,
  signInReply,
  sessionOptionsInput,
} from '../../http/api/session-reply.js';
import { presentedTokens } from '../../http/inbound.js';
import { codeRequestInput, emailCodeProof, requestSignInCode, savedSessionOptions } from './code.js';

const offered = (config: Config) => config.signIn.emailCode;

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/login/email-code',
    summary: 'Ask for a mailed sign-in code. The answer is the same for an unknown address',
    signedIn: false,
    offered,
    body: codeRequestInput.extend(sessionOptionsInput.shape),
    returns: replies.challenge,
    handle: async ({ services, context, body: { email, ...options } }) => ({
      challenge: await requestSignInCode(services, email, options, context.client),
    }),
  }),

  endpoint({
    method: 'POST',
    path: '/login/email-code/verify',
    summary: 'Sign in with a mailed code',
    signedIn: false,
    offered,
    body: codeAnswerInput.extend(laterOptionsInput.shape),
    returns: replies.signedIn,
    async handle({ services, context, body }) {
      const { client, inbound } = context;
      const options = await savedSessionOptions(services, body.challenge);
      const proof = await emailCodeProof(services, body, { client, presented: presentedTokens(inbound) });
      return signInReply(
        context,
        await signIn(services, proof, resumedSignInContext(context, body)(options)),
      );
    },
  }),
];
