// The build steps that tsc does not do: gathering the pages' assets, and making the command executable.
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from 'node:fs';

// All assets are served from one folder, so that an error page can link them without loading any feature.
// The folder is emptied first, or a deleted feature's assets would still be served.
const featureAssets = readdirSync('src/features').map((name) => `src/features/${name}/assets`);
rmSync('dist/ui/assets', { recursive: true, force: true });
for (const folder of ['src/ui/assets', ...featureAssets.filter((path) => existsSync(path))])
  cpSync(folder, 'dist/ui/assets', { recursive: true, force: false, errorOnExist: true });

chmodSync('dist/cli/main.js', 0o755);
