import { Layout } from './layout.js';

interface SignInProps {
  authPath: string;
  next: string;
  /** What was typed before an error. */
  username?: string;
  error?: string;
}

export function SignInPage({ authPath, next, username, error }: SignInProps) {
  return (
    <Layout title="Sign in" authPath={authPath}>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      <form method="post" action={`${authPath}/sign-in`}>
        <input type="hidden" name="next" value={next} />
        <label for="username">Username or e-mail</label>
        <input
          id="username"
          name="username"
          type="text"
          value={username}
          autocomplete="username"
          autocapitalize="none"
          spellcheck={false}
          autofocus={!username}
          required
        />
        <label for="password">Password</label>
        <input
          id="password"
          name="password"
          type="password"
          autocomplete="current-password"
          autofocus={Boolean(username)}
          required
        />
        <button type="submit">Sign in</button>
      </form>
    </Layout>
  );
}
