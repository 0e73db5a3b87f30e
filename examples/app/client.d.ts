// The server hands the browser `gatehouse/client` under this name.
export * from 'gatehouse/client';
