// `npm start`: `gatehouse serve`, in front of the example app unless it is given something else to serve.
const args = process.argv.slice(2);
const hasOwnApp =
  args.some((arg) => /^--(config|upstream)(=|$)/.test(arg)) ||
  Boolean(process.env.GATEHOUSE_CONFIG || process.env.GATEHOUSE_UPSTREAM);

if (!hasOwnApp) {
  const { startBehindGateway } = await import('./app/start.js');
  args.push(...(await startBehindGateway(args)));
}

// The command runs on import. Sharing its process leaves signals and the exit code to it.
const command = new URL('../dist/cli/main.js', import.meta.url);
process.argv.splice(2, Infinity, 'serve', ...args);
await import(command.href);
