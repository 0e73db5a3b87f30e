// The shapes of replies, for the API's description. Tests hold the real replies to them.
import { z } from 'zod';

const text = z.string().nullable();
const time = z.iso.datetime();
const names = z.array(z.string());

export const ok = z.object({ ok: z.literal(true) });

export const pageOfItems = (item: z.ZodType) =>
  z.object({ items: z.array(item), total: z.int(), page: z.int(), pageSize: z.int() });

export const user = z.object({
  id: z.string(),
  number: z.int(),
  username: text,
  email: text,
  phone: text,
  name: text,
  roles: names,
  permissions: names,
  tenant: text,
  scope: z
    .object({ type: z.string(), id: z.union([z.string(), z.number()]).nullable(), label: text })
    .nullable(),
  attributes: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).nullable()),
  disabled: z.boolean(),
});

export const session = z.object({
  id: z.string(),
  current: z.boolean(),
  method: z.string(),
  secondFactor: z.boolean(),
  createdAt: time,
  lastUsedAt: time,
  expiresAt: time,
  address: text,
  userAgent: text,
  device: z.record(z.string(), z.string()).nullable(),
});

const ownSession = session.extend({ accessExpiresAt: time });

export const me = z.object({ user, session: ownSession.nullable().describe('Null for an API key') });
export const signedIn = z.object({
  user,
  session: ownSession,
  accessToken: z.string().optional(),
  refreshToken: z.string().optional(),
});

export const tenant = z.object({ id: z.string(), name: z.string(), joinToken: z.string() });

const role = z.object({
  name: z.string(),
  label: z.string(),
  description: text,
  permissions: names,
  homeRoute: text,
  surface: text,
  modules: names,
  defaultScope: text,
  consoleAccess: z.boolean(),
});

export const catalogue = z.object({
  roles: z.array(role),
  permissions: z.array(z.object({ name: z.string(), description: text, implies: names })),
  scopeTypes: z.array(z.object({ name: z.string(), label: z.string() })),
});

export const recoveryCodes = z.object({ recoveryCodes: names });
export const passkey = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: time,
  lastUsedAt: time.nullable(),
});
export const passkeyRequest = z.object({
  challenge: z.string(),
  options: z.looseObject({}).describe('WebAuthn options, as JSON'),
});
export const apiKey = passkey.extend({ permissions: names.nullable(), expiresAt: time.nullable() });

export const problem = z.looseObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string(),
  detail: z.string(),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  challenge: z.string().optional(),
});
