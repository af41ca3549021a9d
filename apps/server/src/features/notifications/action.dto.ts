import { type Action, MAX_LABEL_CHARACTERS } from '#domain';
import { FastChecked } from '../../platform/input/fast-check.js';
import { Link, Text } from '../../platform/input/fields.js';

@FastChecked()
export class ActionDto implements Action {
  @Text({ description: 'What people see.', example: 'Track it', max: MAX_LABEL_CHARACTERS })
  label!: string;

  @Link({ description: 'Where it leads.' }) url!: string;
}
