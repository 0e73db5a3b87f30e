import { z } from 'zod';
import { isGatewayError } from '../../base/errors.js';
import { parseInput } from '../../core/input.js';
import { identifierInput, passwordProof } from '../../core/sign-in/password-proof.js';
import { fields } from '../../core/users/fields.js';
import type { Page } from '../../ui/page.js';
import { signInWith } from '../../ui/sign-in.js';
import { signInView } from './sign-in-view.js';

const loginInput = z.object({ username: identifierInput, password: fields.password });

export const passwordPages: Page[] = [
  {
    path: '/sign-in',
    async show(call) {
      call.principal = await call.context.authenticate().catch((error: unknown) => {
        if (!isGatewayError(error)) throw error;
        return undefined;
      });
      return call.principal && !call.text('again') ? { location: call.next ?? '/' } : signInView(call);
    },
    async submit(call) {
      const method = call.form.pin === undefined ? 'password' : 'pin';
      const { username: identifier, password: secret } = parseInput(loginInput, {
        username: call.form.username,
        password: call.form[method],
      });
      const kinds = identifier.includes('@')
        ? (['email', 'username'] as const)
        : (['username', 'phone'] as const);
      return signInWith(call, await passwordProof(call.services, { method, kinds, identifier, secret }));
    },
    retry: signInView,
  },
];
