import { z } from 'zod';
import { choice, duration, filePath, matching } from './values/basic.js';
import { authPath } from './values/http.js';
import { mailAddress, roleName } from './values/names.js';

const mapping = z.strictObject;

/** What is left out is as the dialect documents it, or else as the gateway's own `session`. */
const session = mapping({
  accessTtl: duration('1s').optional(),
  idleTimeout: duration('1s').optional(),
  maxAge: duration('1s').optional(),
  reuseGrace: duration('0s').optional(),
}).prefault({});

const dialect = <Shape extends z.ZodRawShape>(path: string, shape: Shape) =>
  mapping({ path: authPath.prefault(path), session, ...shape }).optional();

const roles = (role: string) => z.array(roleName).prefault([role]);

export const dialectsSchema = mapping({
  console: dialect('/api/v1/auth', {
    rootEmail: mailAddress.prefault('root@localhost'),
    exportPrefix: matching(
      'the start of a file name, in letters, digits, - and _',
      /^[\w-]{1,100}$/,
    ).prefault('rapi-turbo-auditoria'),
    customerRole: roleName.prefault('customer'),
  }),
  agency: dialect('/api/v1/auth', {
    loginRoles: mapping({
      agency: roles('Agency'),
      admin: roles('Admin'),
      manager: roles('Manager'),
      customer: roles('Customer'),
    }).prefault({}),
    deviceCheck: choice('every-login', 'customer-login').prefault('every-login'),
  }),
  dashboard: dialect('/api/auth', { mePath: authPath.prefault('/api/me'), configDir: filePath.optional() }),
  device: dialect('/api/v1/auth', {}),
  pos: dialect('/auth', { adminRoles: roles('Admin') }),
}).prefault({});
