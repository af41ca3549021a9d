// Prints the commands that BIN declares, in place of running one.
import { pathToFileURL } from 'node:url';
import { Command } from 'commander';

function offersOf({ long, short, required, optional, envVar, argChoices }) {
  const name = long ?? short;
  return [
    ...(required ? [] : [name]),
    ...(required || optional ? [`${name} VALUE`] : []),
    ...(short && long ? [`${short} for ${long}`] : []),
    ...(envVar ? [`${envVar} for ${name}`] : []),
    ...(argChoices?.map((choice) => `${name} ${choice}`) ?? []),
  ];
}

function describe(command, parent) {
  const name = `${parent} ${command.name()}`;
  const words = command.registeredArguments.map((it, at) => ({ ...it, at: `argument ${at + 1}` }));
  const offers = [
    ...words.flatMap(({ at, variadic }) => (variadic ? [at, `${at} repeated`] : [at])),
    ...command.options.flatMap(offersOf),
  ];
  const requires = [
    ...words.filter(({ required }) => required).map(({ at }) => at),
    ...command.options
      .filter(({ mandatory, defaultValue }) => mandatory && defaultValue === undefined)
      .map(({ long }) => long),
  ];
  const children = command.commands.map((child) => describe(child, name));
  return Object.assign({ [name]: { offers, requires } }, ...children);
}

Command.prototype.parseAsync = async function () {
  console.log(JSON.stringify(describe(this, 'command')));
};
await import(pathToFileURL(process.env.BIN));
