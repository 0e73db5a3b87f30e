// What tsc leaves undone: the pages' assets, and the command's run bit.
import { chmodSync, cpSync } from 'node:fs';

cpSync('src/ui/assets', 'dist/ui/assets', { recursive: true });
chmodSync('dist/cli/main.js', 0o755);
