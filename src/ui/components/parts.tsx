import type { ComponentChildren } from 'preact';
import { Form, Submit } from './form.js';
import { Card } from './layout.js';

interface Titled {
  title: ComponentChildren;
  lead?: ComponentChildren;
  children?: ComponentChildren;
}

export function Panel({ title, lead, actions, children }: Titled & { actions?: ComponentChildren }) {
  return (
    <section class="panel">
      <div class="heading">
        <div>
          <h2>{title}</h2>
          {lead && <p class="muted">{lead}</p>}
        </div>
        {actions && <div class="buttons">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** An item of a `rows` list. Its children are its buttons. */
export function Row({ title, lead, children }: Titled) {
  return (
    <li class="heading">
      <div>
        <h3>{title}</h3>
        {lead && <p>{lead}</p>}
      </div>
      <div class="buttons">{children}</div>
    </li>
  );
}

interface ActionProps {
  href: string;
  label: string;
  /** What it acts on, for someone who hears the links one after another. */
  of?: string;
  danger?: boolean;
}

export function Action({ href, label, of, danger }: ActionProps) {
  return (
    <a
      class={danger ? 'button small danger' : 'button small'}
      href={href}
      aria-label={of && `${label} ${of}`}
    >
      {label}
    </a>
  );
}

export function Badge({ tone, children }: { tone?: 'good' | 'bad'; children: ComponentChildren }) {
  return <span class={tone ? `badge ${tone}` : 'badge'}>{children}</span>;
}

export function Badges({ items, none = 'None' }: { items: readonly string[]; none?: string }) {
  if (items.length === 0) return <span class="muted">{none}</span>;
  return (
    <span class="badges">
      {items.map((item) => (
        <Badge>{item}</Badge>
      ))}
    </span>
  );
}

/** Named values. Those that are missing are left out. */
export function Facts({ of }: { of: Record<string, ComponentChildren> }) {
  return (
    <dl class="facts">
      {Object.entries(of)
        .filter(([, value]) => Boolean(value))
        .map(([name, value]) => (
          <div>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** In UTC, until page.js puts it in the reader's own zone. */
export function Time({ at }: { at: string }) {
  return <time datetime={at}>{`${at.slice(0, 10)} ${at.slice(11, 16)} UTC`}</time>;
}

export function LastUse({ at }: { at: string | null }) {
  if (at === null) return <>Never used</>;
  return (
    <>
      Last used <Time at={at} />
    </>
  );
}

interface CopyableProps {
  id: string;
  text: string;
  label?: string;
  /** Back must not show it again. */
  once?: boolean;
}

export function Copyable({ id, text, label = 'Copy', once }: CopyableProps) {
  return (
    <div class="stack">
      <p class="secret" id={id} data-once={once}>
        {text}
      </p>
      <div class="buttons" aria-live="polite">
        <button type="button" class="button small" data-copy={id} hidden>
          {label}
        </button>
      </div>
    </div>
  );
}

/** Asks before something that cannot be undone. Its form goes to the address that is open. */
export function Confirm(props: { title: string; lead: string; label: string; cancel: string }) {
  return (
    <Card title={props.title} lead={props.lead}>
      <Form>
        <Submit danger label={props.label} cancel={props.cancel} />
      </Form>
    </Card>
  );
}
