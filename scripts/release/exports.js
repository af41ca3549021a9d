import { join } from 'node:path';
import ts from 'typescript';

/** The types that a program fills in, where a newly required member breaks it. */
const INPUT = /(Options|Draft)$/;

const sourceOf = (declarations) =>
  declarations
    .replace('./dist/', './')
    .replace('/dist/', '/src/')
    .replace(/\.d\.ts$/, '.ts');

const isOwnAndPublic = ({ name, declarations = [] }) =>
  !name.startsWith('#') &&
  declarations.every(
    (it) =>
      !it.getSourceFile().fileName.includes('/node_modules/') &&
      !(ts.getCombinedModifierFlags(it) & ts.ModifierFlags.NonPublicAccessibilityModifier),
  );

function describe(checker, exported) {
  const isAlias = exported.flags & ts.SymbolFlags.Alias;
  const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
  const isTypeOnly = exported.declarations.some(ts.isTypeOnlyExportDeclaration);
  const isValue = symbol.flags & ts.SymbolFlags.Value && !isTypeOnly;
  const type = symbol.flags & ts.SymbolFlags.Type && checker.getDeclaredTypeOfSymbol(symbol);
  const membersOf = (it) => checker.getPropertiesOfType(it).filter(isOwnAndPublic);
  const members = type ? membersOf(type) : [];
  const statics =
    symbol.flags & ts.SymbolFlags.Class ? membersOf(checker.getTypeOfSymbol(symbol)) : [];
  const choices = type && type.isUnion() ? type.types.filter((it) => it.isStringLiteral()) : [];
  const required = members.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  return {
    offers: [
      ...(isValue ? ['value'] : []),
      ...(type ? ['type'] : []),
      ...members.map(({ name }) => `.${name}`),
      ...statics.filter(({ name }) => name !== 'prototype').map(({ name }) => `static .${name}`),
      ...choices.map(({ value }) => `'${value}'`),
    ],
    ...(INPUT.test(exported.name) && { requires: required.map(({ name }) => `.${name}`) }),
  };
}

/** What each entry of package.json exports, read from its source so that it needs no build. */
export function readExports({ root, manifest }) {
  const entries = Object.entries(manifest.exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => [manifest.name + path.slice(1), join(root, sourceOf(types))]);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    {
      module: ts.ModuleKind.NodeNext,
      customConditions: ['rowcast-source'],
      jsx: ts.JsxEmit.Preserve,
      strict: true,
      types: [],
    },
  );
  const checker = program.getTypeChecker();
  return Object.fromEntries(
    entries.flatMap(([entry, file]) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
        .map((symbol) => [`export ${symbol.name} of ${entry}`, describe(checker, symbol)]),
    ),
  );
}
