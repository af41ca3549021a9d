// Builds rowcast-nest, as ESM and as CommonJS. The project's other libraries are bundled into it,
// and so are the dependencies that come only as ESM, which Jest cannot load.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'rolldown';
import ts from 'typescript';

const ENTRY = resolve('src/index.ts');
const TSCONFIG = resolve('../../tsconfig.json');
const DECLARATIONS = {
  module: ts.ModuleKind.NodeNext,
  experimentalDecorators: true,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
  noCheck: true,
};
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const drivers = Object.keys(manifest.peerDependenciesMeta);

async function bundle(format) {
  const { output } = await build({
    input: ENTRY,
    platform: 'node',
    tsconfig: TSCONFIG,
    resolve: { conditionNames: ['rowcast-source', 'node', 'import', 'default'] },
    external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
    // So that what the module does not use is left out, with its imports.
    treeshake: { moduleSideEffects: (id) => id === 'reflect-metadata' },
    onLog(level, log, print) {
      print(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log);
    },
    output: { dir: `dist/${format}`, format, dynamicImportInCjs: false },
  });
  return output;
}

/** The files and packages that loading a chunk loads at once. */
function importsOf(chunk, chunks) {
  const imported = chunks.filter(({ fileName }) => chunk.imports.includes(fileName));
  return [...chunk.imports, ...imported.flatMap((it) => importsOf(it, chunks))];
}

function requireOptionalDrivers(chunks) {
  for (const chunk of chunks) {
    const needed = drivers.filter((driver) => importsOf(chunk, chunks).includes(driver));
    if (needed.length > (chunk.isEntry ? 0 : 1)) {
      throw new Error(
        `${chunk.fileName} loads ${needed.join(' and ')}. Only an engine may load a driver, its own.`,
      );
    }
  }
}

/** Writes the declarations of a file, and of those that they import. */
function declare(program, path, done = new Set()) {
  if (done.has(path)) return;
  done.add(path);
  program.emit(program.getSourceFile(path), (target, text) => {
    for (const format of ['esm', 'cjs'])
      ts.sys.writeFile(join('dist', format, relative('..', target)), text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue;
      declare(program, resolve(dirname(path), fileName.replace(/\.js$/, '.ts')), done);
    }
  });
}

function licensesOf(chunks) {
  const modules = chunks.flatMap((chunk) => chunk.moduleIds);
  const folders = modules.flatMap(
    (id) => /^.*node_modules[\\/](?:@.+?[\\/])?[^\\/]+/.exec(id) ?? [],
  );
  return [...new Set(folders)].map((folder) => {
    const { name } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const license = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${name}\n\n${readFileSync(join(folder, license), 'utf8')}`;
  });
}

rmSync('dist', { recursive: true, force: true });
const chunks = await bundle('esm');
requireOptionalDrivers(chunks);
await bundle('cjs');
declare(ts.createProgram([ENTRY], DECLARATIONS), ENTRY);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
writeFileSync('dist/BUNDLED-LICENSES', licensesOf(chunks).join('\n\n'));
