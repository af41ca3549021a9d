import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A built copy of Rowcast, of any version. Its programs get no setting but those given. */
export class Checkout {
  constructor(root) {
    this.root = root;
    this.manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    if (!this.manifest.bin?.rowcast) throw new Error(`${root} is not a checkout of Rowcast.`);
    this.bin = join(root, this.manifest.bin.rowcast);
  }

  /** Builds a commit of this repository in a new folder. */
  static build(commit, root) {
    const script = fileURLToPath(new URL('../build-commit.js', import.meta.url));
    execFileSync(process.execPath, [script, commit, root], { stdio: 'inherit' });
    return new Checkout(root);
  }

  /** Runs a `rowcast` command to its end. */
  run(args, cwd, env) {
    return start([this.bin, ...args], cwd, env).finished();
  }

  async serve(cwd, env, nodeFlags = []) {
    const settings = { ...env, PORT: '0', LOG_LEVEL: 'error' };
    const hub = start([...nodeFlags, this.bin, 'serve'], cwd, settings);
    const [, url] = await hub.prints(/listening on (\S+)\n/);
    return { url, stop: hub.stop };
  }

  /** Runs one of `programs/` as if it lay in the checkout, whose packages it then imports. */
  program(name, env) {
    const source = readFileSync(new URL(`programs/${name}.js`, import.meta.url), 'utf8');
    return start(['--input-type=module', '--eval', source], this.root, env);
  }
}

function start(args, cwd, env = {}) {
  const child = spawn(process.execPath, args, { cwd, env });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  let [output, errors] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (errors += text));
  const closed = once(child, 'close').finally(() => process.off('exit', kill));
  const failure = () => new Error(`A program of the checkout ended:\n${output}${errors}`);
  return {
    async prints(pattern) {
      while (!pattern.test(output)) {
        const more = once(child.stdout, 'data');
        if (await Promise.race([more.then(() => false), closed])) throw failure();
      }
      return pattern.exec(output);
    },
    async finished() {
      const [code] = await closed;
      if (code !== 0) throw failure();
      return output;
    },
    stop() {
      kill();
      return closed;
    },
  };
}
