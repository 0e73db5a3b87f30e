import { z } from 'zod';
import { fields } from '../../accounts/fields.js';
import { isRefusal } from '../../base/errors.js';
import { parseInput } from '../../flows/input.js';
import { passkeyProof } from '../../flows/proofs/passkey.js';
import { identifierInput, passwordProof } from '../../flows/proofs/password.js';
import type { Page } from '../page.js';
import { passkeyAnswer } from '../ui/passkey-form.js';
import { signInWith } from './outcome.js';
import { signInView } from './sign-in-view.js';
import { backToSignIn } from './step-views.js';

const offerInput = z.object({ username: identifierInput, password: fields.password });

export const passwordPages: Page[] = [
  {
    path: '/sign-in',
    async show(call) {
      call.caller = await call.visit.authenticate().catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        return undefined;
      });
      return call.caller && !call.text('again') ? { location: call.next ?? '/' } : signInView(call);
    },
    async submit(call) {
      const method = call.form.pin === undefined ? 'password' : 'pin';
      const { username: identifier, password: secret } = parseInput(offerInput, {
        username: call.form.username,
        password: call.form[method],
      });
      const kinds = identifier.includes('@')
        ? (['email', 'username'] as const)
        : (['username', 'phone'] as const);
      return signInWith(call, await passwordProof(call.core, { method, kinds, identifier, secret }));
    },
    retry: signInView,
  },
  {
    path: '/sign-in/passkey',
    show: backToSignIn,
    async submit(call) {
      const { challenge, credential } = passkeyAnswer(call);
      return signInWith(call, await passkeyProof(call.core, challenge, credential));
    },
    retry: signInView,
  },
];
