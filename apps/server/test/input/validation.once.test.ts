import 'reflect-metadata';
import {
  IsEmail,
  IsInt,
  IsString,
  Validate,
  ValidateIf,
  ValidateNested,
  validateSync,
  ValidatorConstraint,
} from 'class-validator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BatchBody, PublishBody } from '../../src/features/notifications/requests.dto.js';
import { fieldsOf } from '../../src/platform/input/clean.js';
import { FastChecked, passesFastCheck } from '../../src/platform/input/fast-check.js';
import { Text } from '../../src/platform/input/fields.js';
import { parse, ParsePipe } from '../../src/platform/input/parse.js';
import { PublishFrame } from '../../src/transports/websocket/frames.dto.js';

const pipe = async (metatype, body) => new ParsePipe().transform(body, { type: 'body', metatype });

const refusal = (fields) => ({ code: 'invalid', details: { fields } });

@ValidatorConstraint({ async: true })
class Free {
  validate = async (name: string) => name !== 'taken';
  defaultMessage = () => 'That is taken';
}
const IsFree = () => Validate(Free);

class Invitation {
  @IsEmail() email: string;
}

class Shipment {
  @Text({ description: '' }) mode: string;
  @ValidateIf((it) => it.mode === 'road') @IsString() plate: string;
  @IsInt({ validateIf: (it) => it.mode === 'rail' }) wagons: number;
}

test("a DTO with only class-validator's decorators is validated, in the library's words", async () => {
  await expect(pipe(Invitation, { email: 42 })).rejects.toMatchObject(
    refusal({ email: 'email must be an email.' }),
  );
  await expect(pipe(Invitation, { email: 'a@example.com', role: 1 })).rejects.toThrow(
    /role is not/,
  );
  expect(await pipe(Invitation, { email: 'a@example.com' })).toEqual({ email: 'a@example.com' });
});

test('a conditional field is required exactly when its condition holds', async () => {
  await expect(pipe(Shipment, { mode: 'road' })).rejects.toMatchObject(
    refusal({ plate: 'plate must be a string.' }),
  );
  await expect(pipe(Shipment, { mode: 'rail' })).rejects.toThrow(/wagons must be an integer/);
  expect(await pipe(Shipment, { mode: 'air', plate: 7 })).toEqual({ mode: 'air', plate: 7 });
});

test('an async constraint is awaited', async () => {
  class Name {
    @IsFree() name: string;
  }
  await expect(pipe(Name, { name: 'taken' })).rejects.toMatchObject(
    refusal({ name: 'That is taken.' }),
  );
});

test.each([
  ['@ValidateNested', ValidateNested()],
  ['an async constraint', IsFree()],
  ['the option validateIf', IsInt({ validateIf: () => true })],
])('%s on a fast-checked DTO stops its definition', (_, decorator) => {
  class Hot {}
  decorator(Hot.prototype, 'field');
  expect(() => FastChecked()(Hot)).toThrow('Hot.field has a decorator');
});

@FastChecked()
class Conditional {
  @Text({ description: '' }) title: string;
  @ValidateIf((it) => it.title === 'high') @IsString() source: string;
}

const value = fc.oneof(
  fc.constantFrom(undefined, null, '', 'high', 'info', '*', 'a\0', 'x'.repeat(400), true, {}, []),
  fc.array(fc.constantFrom('a', 7, {}), { maxLength: 40 }),
  fc.jsonValue({ maxDepth: 1 }),
);

test.each([
  [PublishBody, { title: 'x' }],
  [BatchBody, { notifications: [{}] }],
  [PublishFrame, { type: 'publish', data: {} }],
  [Conditional, { title: 'x' }],
] as const)('the fast check of DTO %# agrees with class-validator', (dto, valid) => {
  const changes = fc.array(fc.tuple(fc.constantFrom(...fieldsOf(dto).keys()), value), {
    maxLength: 3,
  });
  const verdicts = new Set();
  fc.assert(
    fc.property(changes, (entries) => {
      const object = Object.assign(new dto(), valid, Object.fromEntries(entries));
      const isValid = validateSync(object).length === 0;
      verdicts.add(isValid);
      expect(passesFastCheck(object)).toBe(isValid);
    }),
    { seed: 12, numRuns: 500 },
  );
  expect(verdicts.size).toBe(2);
});

test('loosely typed values are read as what they mean', () => {
  const body = { channel: 4, title: 404, message: 0, data: [], dismissible: 0, transient: 1 };
  expect({ ...parse(PublishBody, body) }).toEqual({
    channel: '4',
    title: '404',
    message: '0',
    data: {},
    dismissible: false,
    transient: true,
  });
});
