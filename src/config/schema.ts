import { z } from 'zod';
import { OMITTABLE_CLAIMS } from './config.js';
import { dialectsSchema } from './dialects.js';
import * as basic from './values/basic.js';
import { choice, duration, filePath, filledList, flag, integer, oneOrMore, text } from './values/basic.js';
import * as http from './values/http.js';
import * as names from './values/names.js';
import * as network from './values/network.js';

const mapping = z.strictObject;

/** A mapping that may be left out, since each of its keys has a default or is optional. */
const section = <Shape extends z.ZodRawShape>(shape: Shape) =>
  mapping(shape).prefault({} as z.input<ReturnType<typeof mapping<Shape>>> & {});

const list = <Item extends z.ZodType>(item: Item) => z.array(item).prefault([]);

/** An empty list could be read as "nobody" or as "everybody", so it is neither. */
const restriction = <Item extends z.ZodType>(item: Item, everything: string) =>
  filledList(item, `list at least one, or remove the key to allow ${everything}`).optional();

const identityHeaders = z
  .record(
    http.identityHeaderName,
    z.union([
      oneOrMore(http.identityField),
      mapping({
        from: oneOrMore(http.identityField),
        map: z.record(text, http.headerValue).optional(),
        default: http.headerValue.optional(),
        encoding: choice('percent', 'utf-8').optional(),
      }),
    ]),
  )
  .prefault({});

const assertion = z.union([flag, mapping({ omit: list(choice(...OMITTABLE_CLAIMS)) })]).optional();

const permission = mapping({ description: text.optional(), implies: list(names.permissionName) });

const role = mapping({
  permissions: list(names.permissionName),
  grantedBy: z.array(names.roleName).optional(),
  label: text.optional(),
  description: text.optional(),
  homeRoute: text.optional(),
  surface: text.optional(),
  modules: list(text),
  defaultScope: text.optional(),
  consoleAccess: flag.optional(),
});

const upstream = mapping({
  url: oneOrMore(network.upstreamUrl),
  timeout: basic.timer('1ms').prefault('30s'),
  maxConnections: integer(1, 1_000_000).prefault(10_000),
  transport: choice('undici', 'http-proxy-middleware').prefault('undici'),
  preserveHost: flag.prefault(true),
  ca: filePath.optional(),
  identityHeaders,
  assertion,
});

const route = mapping({
  path: http.routePath,
  exact: flag.prefault(false),
  host: network.hostName.optional(),
  methods: restriction(http.method, 'every method'),
  access: choice('signed-in', 'optional', 'public').prefault('signed-in'),
  permissions: z.array(names.permissionName).optional(),
  roles: restriction(names.roleName, 'every role'),
  tenants: restriction(names.tenantName, 'every tenant'),
  secondFactor: flag.prefault(false),
  upstream: names.upstreamName.optional(),
  static: filePath.optional(),
  stripPrefix: flag.prefault(false),
  maxBody: basic.size.optional(),
  audience: text.optional(),
  identityHeaders,
  assertion,
});

const redis = mapping({
  url: network.redisUrl.optional(),
  sentinels: filledList(network.address, 'list at least one HOST:PORT').optional(),
  name: text.optional(),
  cluster: filledList(network.address, 'list at least one HOST:PORT').optional(),
  username: text.optional(),
  password: text.optional(),
  sentinelUsername: text.optional(),
  sentinelPassword: text.optional(),
  db: integer(0, 65535).optional(),
  tls: flag.optional(),
  ca: filePath.optional(),
  prefix: names.redisPrefix.optional(),
});

const provider = mapping({
  issuer: network.issuerUrl,
  clientId: text,
  clientSecret: text.optional(),
  label: text.optional(),
  scopes: z.array(basic.matching('one scope, such as email', /^[!#-[\]-~]+$/)).optional(),
  allow: z
    .union([
      choice('everyone', 'nobody'),
      mapping({
        emailDomains: restriction(network.hostName, 'every domain'),
        groups: restriction(text, 'every group'),
      }).refine(({ emailDomains, groups }) => emailDomains ?? groups, {
        error: 'this names nobody',
        params: { fix: 'list `emailDomains` or `groups`, or write `allow: everyone`' },
      }),
    ])
    .prefault('nobody'),
  roles: section({
    default: list(names.roleName),
    claim: text.prefault('groups'),
    map: z.record(text, oneOrMore(names.roleName)).optional(),
  }),
});

/**
 * Every key that a user may write. A new one needs an entry here, a field in config.ts and a row in
 * docs/configuration.md. Rules that span several keys are in checks/.
 */
export const schema = mapping({
  listen: network.address.prefault('127.0.0.1:8080'),
  publicUrl: network.publicUrl.optional(),
  authPath: http.authPath.prefault('/auth'),
  dataDir: filePath.prefault('./data'),
  secret: oneOrMore(basic.secret).optional(),
  root: flag.prefault(true),
  redis: z.union([network.redisUrl, redis]).optional(),
  database: network.databaseUrl.optional(),
  workers: integer(1, 256).prefault(1),
  tls: mapping({ cert: filePath, key: filePath }).optional(),
  trustedProxies: list(network.addressRange),
  // It has no default here, because a check needs to know whether it was set.
  forwardAuth: z.union([flag, mapping({ listen: network.address })]).optional(),
  allowedOrigins: list(network.allowedOrigin),
  redirectOrigins: list(network.redirectOrigin),
  keepAliveTimeout: basic.timer('1ms').prefault('75s'),
  shutdownTimeout: basic.timer('0s').prefault('25s'),
  session: section({
    accessTtl: duration('1s').prefault('5m'),
    idleTimeout: duration('1s').prefault('7d'),
    maxAge: duration('1s').prefault('30d'),
    reuseGrace: duration('0s').prefault('30s'),
    outageGrace: duration('0s').prefault('60s'),
  }),
  cookies: section({
    sameSite: choice('lax', 'strict', 'none').prefault('lax'),
    domain: network.cookieDomain.optional(),
    names: section({ access: http.cookieName.optional(), refresh: http.cookieName.optional() }),
  }),
  signIn: section({
    pin: flag.prefault(false),
    bcryptCost: integer(4, 15).prefault(12),
    minPasswordLength: integer(1, 256).prefault(8),
    phoneRegion: names.phoneRegion.optional(),
    registration: mapping({ roles: list(names.roleName) }).optional(),
    verifyNewDevices: z
      .union([flag, filledList(names.roleName, 'list at least one role, or write true or false')])
      .prefault(false),
  }),
  throttle: section({
    attempts: integer(1, 1_000_000).prefault(5),
    window: basic.timer('1s').prefault('5m'),
  }),
  mail: section({ smtp: network.smtpUrl.optional(), from: names.mailAddress.optional() }),
  log: section({
    level: choice('trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent').prefault('info'),
    access: flag.prefault(true),
  }),
  audit: section({ retention: duration('1s').prefault('365d') }),
  metrics: mapping({ listen: network.address }).optional(),
  permissions: z.record(names.permissionName, permission).optional(),
  roles: z.record(names.roleName, role).prefault({}),
  scopeTypes: z.record(names.scopeTypeName, text).optional(),
  upstreams: z.record(names.upstreamName, upstream).prefault({}),
  routes: list(route),
  providers: z.record(names.providerName, provider).prefault({}),
  branding: section({
    name: basic.matching('a name on one line', /^\P{Cc}{1,100}$/u).prefault('Gatehouse'),
    logo: basic
      .matching('the path of an SVG, PNG, JPEG, WebP or GIF file', /^\P{Cc}+\.(svg|png|jpe?g|webp|gif)$/iu)
      .optional(),
    color: basic
      .matching('a colour in quotes, such as "#1d4ed8"', /^#([\da-f]{3}){1,2}$/i)
      .prefault('#1d4ed8'),
  }),
  dialects: dialectsSchema,
});

/** What `createGateway` takes: the same keys and values as the YAML file. */
export type GatewaySettings = z.input<typeof schema>;

/** Each value parsed, and defaults filled in. */
export type Settings = z.output<typeof schema>;

/** `T` where any part may be missing, because it was rejected. */
export type Partly<T> = T extends (infer Item)[]
  ? (Partly<Item> | undefined)[]
  : T extends object
    ? { [Key in keyof T]?: Partly<T[Key]> }
    : T;

export type Draft = Partly<Settings>;
export type RouteDraft = Partly<Settings['routes'][number]>;
