import type { ComponentChildren, FunctionComponent, VNode } from 'preact';
import type { Config } from '../config/config.js';
import type { User } from '../core/policy/identity.js';
import type { UserPrincipal } from '../core/policy/principal.js';
import type { Proof } from '../core/sign-in/types.js';
import type { Tenant } from '../core/users/tenant-table.js';
import type { Query } from './address.js';
import type { HiddenFields } from './components/form.js';
import type { Notice } from './notices.js';
import type { Page } from './page.js';
import type { NextPage, PageCall, SignedInCall } from './page-call.js';
import type { Text } from './text.js';

/**
 * What a feature adds to the pages. Every property but `pages` is a slot: a page that belongs to another feature
 * reads it through `call.slots`, so that neither feature imports the other.
 */
export interface FeatureUi {
  pages: readonly Page[];
  /** The notices that its forms name in `?done=`. */
  notices?: readonly Notice[];
  /** Panels of the account page. */
  accountPanels?: readonly AccountPanel[];
  /** Buttons of the account page's "Profile" panel. */
  accountProfileActions?: readonly AccountAction[];
  /** Rows of the account page's "Signing in" panel. */
  accountSignInRows?: readonly AccountPart[];
  /** Panels of a tenant's page in the console. */
  tenantPanels?: readonly TenantPanel[];
  /** Buttons below the password form of the sign-in page. */
  signInOptions?: readonly SignInOption[];
  /** Further buttons of the sign-out page. */
  signOutOptions?: readonly SignOutOption[];
  /** Panels of a user's page in the console, between "Signing in" and "Sessions". */
  userPanels?: readonly UserPanel[];
  secondFactors?: readonly SecondFactorUi[];
  credentialTypes?: readonly CredentialTypeUi[];
  consoleSections?: readonly ConsoleSection[];
  /** The checks that the console's first page runs. */
  overviewChecks?: readonly OverviewCheck[];
  /** Panels of the console's first page, below the results of the checks. */
  overviewPanels?: readonly OverviewPanel[];
  /** Options of the audit page's "Kind" filter. */
  auditFilters?: readonly AuditFilterOption[];
  /** Only the sign-in feature sets this. */
  signInViews?: SignInViews;
}

/** The entries of a slot are shown in ascending `order`, whichever features they come from. */
export interface Ordered {
  order: number;
}

export interface AccountPart extends Ordered {
  render: (call: SignedInCall) => VNode | Promise<VNode>;
}

export interface AccountPanel extends Ordered {
  /** The fragment and the label of the panel's link in the navigation. */
  id: string;
  label: Text;
  render: (call: SignedInCall) => Promise<VNode | null>;
}

export interface AccountAction extends Ordered {
  render: (call: SignedInCall) => Promise<VNode | null>;
}

export interface SignInOption extends Ordered {
  /** An option with a form of its own must post `query` and `hidden`, as the password form does. */
  Button: FunctionComponent<{ call: PageCall; query: Query; hidden: HiddenFields }>;
  /** Whether someone with no account can sign in this way. An invitation's page offers only these. */
  makesAccounts?: boolean;
  /** Returns a URL that starts this way of signing in at once. It is used if there is no password form to show. */
  directUrl?: (call: PageCall) => string | undefined;
}

export interface SignOutOption extends Ordered {
  render: (call: PageCall) => Promise<VNode | null>;
}

export interface ShownUser {
  user: User;
  /** Whether the viewer may change the user. */
  editable: boolean;
}

export interface UserPanel extends Ordered {
  render: (call: SignedInCall, shown: ShownUser) => VNode | Promise<VNode>;
  /** Only such a panel is shown to a tenant's administrator for a user who does not belong to that tenant alone. */
  isAboutMembership?: boolean;
}

export interface TenantPanel extends Ordered {
  render: (call: SignedInCall, tenant: Tenant) => VNode | Promise<VNode>;
}

export interface FactorFormProps {
  purpose: 'sign-in' | 'step-up';
  to: string;
  hidden: HiddenFields;
  /** True for the first of the user's factors. */
  primary: boolean;
}

export interface SecondFactorUi extends Ordered {
  /** The factor's name in the list of a user's factors, such as `totp`. */
  kind: string;
  label: Text;
  /** The page on which a user adds this factor. */
  setUp: { path: string; label: Text };
  Form: FunctionComponent<FactorFormProps>;
  /** A form for a user who has lost a factor of any kind. It is shown below the forms of all factors. */
  RecoveryForm?: FunctionComponent<FactorFormProps>;
  /** Whether the posted form is one of this factor's. */
  isPosted: (call: PageCall) => boolean;
  /** Reads the posted form as the second step of the sign-in that `challenge` belongs to. */
  signInProof: (call: PageCall, challenge: string) => Promise<Proof>;
  /** Verifies the posted form for a session that was opened without a second factor. */
  stepUp: (call: SignedInCall) => Promise<void>;
}

/** What other features' pages say about one of `services.credentialTypes`. */
export interface CredentialTypeUi {
  name: string;
  /** A sentence for the page that asks before a user is disabled. */
  disableWarning: Text;
  /** Replaces the usual notice after a password reset that has revoked credentials of this type. */
  resetNotice: Notice;
}

export interface ConsolePart extends Ordered {
  /** If this returns false, nobody sees the part. */
  offered?: (config: Config) => boolean;
  isVisibleTo: (principal: UserPrincipal) => boolean;
}

export interface ConsoleSection extends ConsolePart {
  path: string;
  label: Text;
  /** The heading that it is listed under in the navigation. Sections without one come first. */
  group?: 'people' | 'connections' | 'gateway';
}

/** A problem that a check has found. */
export interface Concern {
  title: Text;
  detail?: ComponentChildren;
  /** A link to the page on which it can be fixed. The default is the check's `path`. */
  action?: { href: string; label: Text };
}

export interface OverviewCheck extends ConsolePart {
  label: Text;
  /** The page that has the details. */
  path: string;
  /** Whether it checks something that the gateway needs in order to work. Those are listed even if all is well. */
  isHealth?: boolean;
  /** Whether it waits for other servers. The overview then waits only briefly, and leaves the rest to `path`. */
  isRemote?: boolean;
  /** `signal` aborts when the page no longer waits for the result. */
  findConcerns: (call: SignedInCall, signal: AbortSignal) => Promise<Concern[]>;
}

export interface OverviewPanel extends ConsolePart {
  render: (call: SignedInCall) => Promise<VNode>;
}

export interface AuditFilterOption extends Ordered {
  label: Text;
  types: readonly string[];
}

/** The pages of a sign-in, for the other features that start one. */
export interface SignInViews {
  form: (call: PageCall) => VNode;
  toSecondFactorStep: (challenge: string, factors: readonly string[]) => NextPage;
  toDeviceStep: (challenge: string) => NextPage;
}
