import { ApiProperty } from '@nestjs/swagger';
import { FIELD_TYPES, type FieldType, type Form, type FormField, type FormResponse } from '#domain';
import { AccountDto } from '../accounts/users/users.dto.js';
import { EXAMPLE_TIME } from '../../platform/http/examples.js';
import {
  Choice,
  Flag,
  JsonObject,
  Nested,
  NumberOrText,
  Text,
} from '../../platform/input/fields.js';

const BOUND = "a text's length, a number, how many options are picked, or a datetime.";

export class FormFieldDto implements FormField {
  @Text({ description: 'Its key in the answer.', example: 'approve', max: 100 }) name!: string;
  @Choice(FIELD_TYPES, { description: 'What it takes.', example: 'yesno' }) type!: FieldType;
  @Text({
    description: 'What people see.',
    example: 'Approve the overtime?',
    max: 500,
    optional: true,
  })
  label?: string;
  @Flag({ description: 'Whether it must be answered.', optional: true }) required?: boolean;

  @Text({
    description: 'For select and multiselect.',
    example: [],
    max: 200,
    listOf: 200,
    optional: true,
  })
  options?: string[];

  @NumberOrText({ description: `The least allowed: ${BOUND}`, optional: true }) min?:
    number | string;
  @NumberOrText({ description: `The most allowed: ${BOUND}`, optional: true }) max?:
    number | string;
}

export class FormDto implements Form {
  @Nested(FormFieldDto, { description: 'In the order shown.', listOf: 50 }) fields!: FormFieldDto[];
}

export class AnswerBody {
  @JsonObject({ description: 'A value for each field, by name.', example: { approve: true } })
  values!: Record<string, unknown>;
}

export class FormResponseDto implements FormResponse {
  @ApiProperty({ type: Object, additionalProperties: true, example: { approve: true } })
  values!: FormResponse['values'];

  @ApiProperty() by!: AccountDto;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) at!: string;
}
