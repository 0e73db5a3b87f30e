import { z } from 'zod';
import type { ErrorCode, GatewayError } from '../base/errors.js';
import type { Config } from '../config/config.js';
import type { SignedIn, SignInPolicy } from '../core/sign-in/types.js';
import { line } from '../core/users/fields.js';
import type { Dialect } from '../http/dialect.js';
import type { DialectConfig } from './settings.js';
import {
  passwordCredentials,
  post,
  refreshWithBodyToken,
  requireSignedIn,
  resolveLifetimes,
  signInWith,
  signOutWithBodyToken,
  toDevice,
} from './shared.js';

const loginBody = z.object({
  username: z
    .string('Username is required')
    .trim()
    .regex(
      /^[A-Za-z][A-Za-z\d.-]{0,127}$/,
      'Username must start with a letter, followed by letters, digits, dots or dashes',
    ),
  password: z
    .string('Password is required')
    .min(6, 'Password must be at least 6 characters long')
    .max(100, 'Password must be at most 100 characters long'),
  platform: z.enum(['web', 'android', 'ios']).nullish(),
  appVersion: line(50).nullish(),
  deviceId: line(255).nullish(),
  deviceName: line(255).nullish(),
});

const ERROR_OVERRIDES: Partial<Record<ErrorCode, object>> = {
  INVALID_INPUT: { message: 'Validation error' },
  INVALID_CREDENTIALS: { message: 'Invalid credentials' },
  ACCOUNT_DISABLED: { message: 'La cuenta está inactiva. Contacta al administrador.', meta: 'USER_INACTIVE' },
};

const envelope = ({ code, message, errors }: GatewayError) => ({
  success: false,
  message,
  ...ERROR_OVERRIDES[code],
  errors,
});

function toSignInReply({ user, tokenSet }: SignedIn, refreshToken = tokenSet.refresh?.value) {
  const { id, username, email, roles, attributes } = user;
  const userReply = { id, username, email, role: roles[0] ?? null, ventanaId: attributes.ventanaId ?? null };
  return { success: true, data: { accessToken: tokenSet.access.value, refreshToken, user: userReply } };
}

export function deviceDialect(config: Config, settings: DialectConfig<'device'>): Dialect {
  const name = 'device';
  const { path } = settings;
  const claims = { role: true, attributes: ['ventanaId', 'bancaId'] };
  const policy: SignInPolicy = {
    session: {
      ...resolveLifetimes(config, settings),
      rotates: true,
      delivery: 'body',
      entrance: name,
      claims,
    },
    asks: [],
  };
  const endpoints = [
    post(`${path}/login`, loginBody, async ({ context, body }) => {
      const device = toDevice({
        id: body.deviceId,
        name: body.deviceName,
        platform: body.platform,
        appVersion: body.appVersion,
      });
      return toSignInReply(
        requireSignedIn(
          await signInWith(
            context,
            passwordCredentials('username', body.username, body.password),
            policy,
            device,
          ),
        ),
      );
    }),
    post(`${path}/refresh`, z.object({ refreshToken: z.string().min(1) }), async ({ context, body }) => {
      const refreshed = await refreshWithBodyToken(context, body.refreshToken);
      return toSignInReply(refreshed, refreshed.refreshToken);
    }),
    post(`${path}/logout`, z.object({ refreshToken: z.unknown().optional() }), async ({ context, body }) => {
      await signOutWithBodyToken(context, body.refreshToken);
      return { success: true, data: {} };
    }),
  ];
  return { name, endpoints, envelope };
}
