/**
 * Settings as the rest of the program sees them: checked, with defaults filled in, durations in
 * milliseconds, sizes in bytes and paths absolute.
 */
export interface Config {
  /** The file that it was read from, which no static route may serve. */
  file?: string;
  listen: Address;
  /** An origin. Left out, it is `http://localhost:PORT`, which for port 0 is known only once bound. */
  publicUrl?: string;
  /** Starts with a slash and ends without one. */
  authPath: string;
  dataDir: string;
  /** The first signs and all verify. Empty means the file in `dataDir`. */
  secrets: string[];
  root: false | { key?: string };
  redis?: RedisConfig;
  /** A PostgreSQL URL. Left out, SQLite in `dataDir`. */
  database?: string;
  workers: number;
  /** Paths of PEM files. */
  tls?: { cert: string; key: string };
  trustedProxies: string[];
  /** Where `/auth/verify` is served: at `listen`, nowhere, or only at an address of its own. */
  forwardAuth: boolean | { listen: Address };
  allowedOrigins: string[];
  redirectOrigins: string[];
  keepAliveTimeout: number;
  shutdownTimeout: number;
  session: SessionLifetimes & { outageGrace: number };
  cookies: CookieConfig;
  signIn: SignInConfig;
  throttle: { attempts: number; window: number };
  mail: { smtp?: string; from?: string };
  log: { level: LogLevel; access: boolean };
  audit: { retention: number };
  metrics?: { listen: Address };
  /** Left out, any permission name is allowed. */
  permissions?: Record<string, PermissionConfig>;
  roles: Record<string, RoleConfig>;
  /** Labels by key. Left out, any scope type is allowed. */
  scopeTypes?: Record<string, string>;
  upstreams: Record<string, UpstreamConfig>;
  routes: RouteConfig[];
  dialects: { [Name in keyof DialectOptions]?: DialectConfig<Name> };
  providers: Record<string, ProviderConfig>;
  /** `logo` is the path of an image, and `color` is `#rgb` or `#rrggbb`. */
  branding: { name: string; logo?: string; color: string };
}

export interface Address {
  /** An IPv6 address has no brackets. */
  host: string;
  port: number;
}

export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | 'silent';

/** It has exactly one of `url`, `sentinels` and `cluster`. */
export interface RedisConfig {
  url?: string;
  sentinels?: Address[];
  /** Of the primary that the sentinels watch. */
  name?: string;
  cluster?: Address[];
  username?: string;
  password?: string;
  sentinelUsername?: string;
  sentinelPassword?: string;
  db?: number;
  tls?: boolean;
  /** The path of a PEM file. */
  ca?: string;
  prefix: string;
}

export interface SessionLifetimes {
  accessTtl: number;
  idleTimeout: number;
  maxAge: number;
  reuseGrace: number;
}

export interface CookieNames {
  access: string;
  refresh: string;
}

export interface CookieConfig {
  sameSite: 'lax' | 'strict' | 'none';
  /** Lower case, with no leading dot. */
  domain?: string;
  /** Used exactly as given. */
  names: Partial<CookieNames>;
}

export interface SignInConfig {
  pin: boolean;
  bcryptCost: number;
  minPasswordLength: number;
  /** An upper-case ISO 3166 country code. */
  phoneRegion?: string;
  registration?: { roles: string[] };
  verifyNewDevices: boolean | string[];
}

export interface ProviderConfig {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  label?: string;
  scopes?: string[];
  /** Who gets an account at their first sign-in. */
  allow: 'everyone' | 'nobody' | { emailDomains?: string[]; groups?: string[] };
  roles: { default: string[]; claim: string; map?: Record<string, string | string[]> };
}

/** What each dialect takes besides its path and lifetimes. */
interface DialectOptions {
  console: { rootEmail: string; exportPrefix: string; customerRole: string };
  agency: {
    loginRoles: Record<'agency' | 'admin' | 'manager' | 'customer', string[]>;
    deviceCheck: 'every-login' | 'customer-login';
  };
  dashboard: { mePath: string; configDir?: string };
  device: unknown;
  pos: { adminRoles: string[] };
}

export type DialectConfig<Name extends keyof DialectOptions = keyof DialectOptions> = DialectOptions[Name] & {
  path: string;
  session: Partial<SessionLifetimes>;
};

export interface PermissionConfig {
  description?: string;
  implies: string[];
}

export interface RoleConfig {
  permissions: string[];
  /** Only users with one of these roles, or `admin`, may give or take this role. Empty means `admin` alone. */
  grantedBy?: string[];
  label?: string;
  description?: string;
  homeRoute?: string;
  surface?: string;
  modules: string[];
  /** A scope type. */
  defaultScope?: string;
  consoleAccess?: boolean;
}

export const IDENTITY_FIELDS = [
  'id',
  'number',
  'username',
  'email',
  'name',
  'role',
  'roles',
  'permissions',
  'tenant',
  'session',
  'scope.type',
  'scope.id',
] as const;

export type IdentityField = (typeof IDENTITY_FIELDS)[number] | `attributes.${string}`;

export interface IdentityHeaderConfig {
  /** The first that is set counts. */
  from: IdentityField[];
  map?: Record<string, string>;
  default?: string;
  /** How text beyond ASCII is written. Left out, `percent`. */
  encoding?: 'percent' | 'utf-8';
}

export const OMITTABLE_CLAIMS = [
  'username',
  'email',
  'name',
  'role',
  'roles',
  'permissions',
  'tenant',
  'scope',
  'attributes',
] as const;

export type OmittableClaim = (typeof OMITTABLE_CLAIMS)[number];

/** Whether `X-User-Assertion` is sent, and without which claims. Left out, it is sent whole. */
export type AssertionConfig = boolean | { omit: OmittableClaim[] };

export interface UpstreamConfig {
  /** Origins, at least one. */
  urls: string[];
  timeout: number;
  /** In use at once, by one process, over all members. */
  maxConnections: number;
  transport: 'undici' | 'http-proxy-middleware';
  preserveHost: boolean;
  /** The path of a PEM file. */
  ca?: string;
  identityHeaders: Record<string, IdentityHeaderConfig>;
  assertion?: AssertionConfig;
}

export interface RouteConfig {
  /** `/`, or segments with no slash at the end; as written, so it may be percent-encoded or not. */
  path: string;
  exact: boolean;
  /** Lower case, with no port. */
  host?: string;
  /** Upper case, with HEAD written as GET. */
  methods?: string[];
  access: 'signed-in' | 'optional' | 'public';
  /** All are needed. */
  permissions: string[];
  /** One is needed, unless empty. */
  roles: string[];
  /** One is needed, unless empty. */
  tenants: string[];
  secondFactor: boolean;
  upstream?: string;
  /** A folder. */
  static?: string;
  stripPrefix: boolean;
  maxBody?: number;
  /** Only on a route with neither `upstream` nor `static`, as are `identityHeaders` and `assertion`. */
  audience?: string;
  identityHeaders: Record<string, IdentityHeaderConfig>;
  assertion?: AssertionConfig;
}

/** The built-in role that has every permission. */
export const ADMIN_ROLE = 'admin';

/** The permissions of the gateway's own API, which exist whatever the catalogue lists. */
export const BUILT_IN_PERMISSIONS: Record<string, PermissionConfig> = {
  'users.read': { description: 'See users and their sessions', implies: [] },
  'users.manage': { description: 'Create, change and remove users', implies: ['users.read'] },
  'tenants.manage': { description: 'Create, change and remove tenants', implies: [] },
  'audit.read': { description: 'Search the audit log', implies: [] },
  'audit.export': { description: 'Download the audit log', implies: [] },
};
