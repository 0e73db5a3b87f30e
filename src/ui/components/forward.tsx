import { Card } from './layout.js';

/** A redirect that is made by a page, where one in a header would not do. */
export function Forward({ to, title = 'One moment' }: { to: string; title?: string }) {
  return (
    <Card quiet title={title} forwardTo={to}>
      <a class="button primary" href={to} data-forward>
        Continue
      </a>
    </Card>
  );
}
