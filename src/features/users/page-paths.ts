export const userPath = (id: string, action = ''): string =>
  `/console/users/${encodeURIComponent(id)}${action}`;
