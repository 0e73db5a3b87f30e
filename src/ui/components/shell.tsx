import type { ComponentChildren } from 'preact';
import { VERSION } from '../../base/manifest.js';
import { isWithin } from '../../base/url-path.js';
import { t } from '../messages.js';
import type { Text } from '../text.js';
import { useView } from '../view.js';
import { Alerts } from './alerts.js';
import { Form } from './form.js';
import { displayName } from './format.js';
import { ImpersonationBanner } from './impersonation-banner.js';
import { Brand, Document } from './layout.js';
import { Navigation, type PanelLink } from './navigation.js';

interface ShellProps {
  title: Text;
  lead?: ComponentChildren;
  /** Beside the title. */
  actions?: ComponentChildren;
  back?: { to: string; label: Text };
  narrow?: boolean;
  /** The panels of this page that the navigation links to. */
  panels?: readonly PanelLink[];
  children: ComponentChildren;
}

/** The frame of the account and console pages. */
export function Shell({ title, lead, actions, back, narrow, panels, children }: ShellProps) {
  const { call, inbound, url } = useView();
  const principal = call?.principal;
  const isInConsole = isWithin(inbound.path, url('/console'));
  return (
    <Document title={title}>
      <header class="top">
        <a class="skip" href="#content">
          {t('layout.skipToContent')}
        </a>
        <div class="bar">
          <a href="/">
            <Brand />
          </a>
          {principal && (
            <a class="user" href={url('/account')}>
              <bdi>{displayName(principal.user)}</bdi>
            </a>
          )}
          {call?.tenantName && (
            <a class="tenant" href={url('/account/tenants')}>
              <bdi>{call.tenantName}</bdi>
            </a>
          )}
          <Form to="/sign-out">
            <button class="button small">{t('common.signOut')}</button>
          </Form>
        </div>
      </header>
      <div class="frame">
        <Navigation panels={panels} />
        <main id="content" class={narrow ? 'content stack narrow' : 'content stack'}>
          <ImpersonationBanner />
          <div class="heading">
            <div>
              {back && (
                <a class="back" href={back.to}>
                  <span aria-hidden="true">← </span>
                  {back.label}
                </a>
              )}
              <h1>{title}</h1>
              {lead && <p class="muted">{lead}</p>}
            </div>
            {actions && <div class="buttons">{actions}</div>}
          </div>
          <Alerts />
          {children}
          {isInConsole && <p class="below">{t('layout.version', { version: VERSION })}</p>}
        </main>
      </div>
    </Document>
  );
}
