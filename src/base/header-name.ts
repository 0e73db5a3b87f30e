/**
 * Two header names are the same if this returns the same for both. CGI, and the servers that follow it, read
 * `X_User_Id` and even `X.User.Id` as `X-User-Id`.
 */
export function canonicalName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '-');
}
