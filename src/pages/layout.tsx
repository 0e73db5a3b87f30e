import type { Response } from 'express';
import type { ComponentChildren, VNode } from 'preact';
import { render } from 'preact-render-to-string';

interface LayoutProps {
  title: string;
  authPath: string;
  children: ComponentChildren;
}

export function Layout({ title, authPath, children }: LayoutProps) {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>{title}</title>
        <link rel="icon" href={`${authPath}/assets/icon.svg`} />
        <link rel="stylesheet" href={`${authPath}/assets/style.css`} />
      </head>
      <body>
        <main class="card">
          <h1>{title}</h1>
          {children}
        </main>
      </body>
    </html>
  );
}

/** Pages are rendered on the server alone. JSX escapes every value, so users' text stays text. */
export function sendPage(response: Response, page: VNode): void {
  response.type('html').send(`<!doctype html>${render(page)}`);
}
