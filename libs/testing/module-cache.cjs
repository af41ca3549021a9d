/* eslint-disable @typescript-eslint/no-require-imports -- only CommonJS can be preloaded this early */
// Preloaded into each `rowcast` that a test starts. Half of a start goes to finding, reading and
// compiling 1,500 CommonJS files of dependencies, so one start records that work for the others.
// Rowcast's own code is never cached.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { dirname, sep } = require('node:path');
const { deserialize, serialize } = require('node:v8');
const { Script } = require('node:vm');

const { MODULE_CACHE, RECORD_MODULE_CACHE } = process.env;

const isDependency = (path) => path?.includes(`${sep}node_modules${sep}`);
const resolutionKey = (request, parent) => `${parent.path}\0${request}`;

function evaluate(module, script) {
  const { filename, exports } = module;
  const require = Object.assign((request) => module.require(request), {
    resolve: (request, options) => Module._resolveFilename(request, module, false, options),
    cache: Module._cache,
  });
  script.runInThisContext().call(exports, exports, require, module, filename, dirname(filename));
}

function record(file) {
  const resolutions = new Map();
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (request, parent, isMain, options) => {
    const filename = resolve.call(Module, request, parent, isMain, options);
    if (!options && isDependency(parent?.filename))
      resolutions.set(resolutionKey(request, parent), filename);
    return filename;
  };

  const compiled = [];
  const compile = Module.prototype._compile;
  Module.prototype._compile = function (text, filename, format) {
    // A Script can neither be an ES module nor import one.
    const needsLoader = format === 'module' || /^#!|^(import|export) |\bimport\(/m.test(text);
    if (needsLoader || !isDependency(filename)) return compile.call(this, text, filename, format);
    const source = Module.wrap(text);
    const script = new Script(source, { filename });
    compiled.push({ filename, source, script });
    evaluate(this, script);
  };

  // At the end, so that it holds the functions that V8 compiled on their first call.
  process.on('exit', () => {
    const modules = new Map();
    for (const { filename, source, script } of compiled)
      modules.set(filename, { source, cachedData: script.createCachedData() });
    writeFileSync(`${file}.${process.pid}`, serialize({ resolutions, modules }));
    renameSync(`${file}.${process.pid}`, file);
  });
}

function replay(file) {
  const { resolutions, modules } = deserialize(readFileSync(file));
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (request, parent, isMain, options) =>
    (parent && !options && resolutions.get(resolutionKey(request, parent))) ||
    resolve.call(Module, request, parent, isMain, options);

  const load = Module._extensions['.js'];
  Module._extensions['.js'] = (module, filename) => {
    if (!modules.has(filename)) return load(module, filename);
    const { source, cachedData } = modules.get(filename);
    evaluate(module, new Script(source, { filename, cachedData }));
  };
}

if (RECORD_MODULE_CACHE) record(MODULE_CACHE);
else if (existsSync(MODULE_CACHE)) replay(MODULE_CACHE);
