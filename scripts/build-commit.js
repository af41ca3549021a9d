// Installs and builds a commit of this repository in a new folder: build-commit.js COMMIT FOLDER
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';

const [commit, folder] = process.argv.slice(2);

mkdirSync(folder, { recursive: true });
const input = execFileSync('git', ['archive', commit], { maxBuffer: Infinity });
execFileSync('tar', ['-x', '-C', folder], { input });
// Its `prepare` script builds it.
execFileSync('npm', ['ci', '--include=dev'], { cwd: folder, stdio: 'inherit' });
