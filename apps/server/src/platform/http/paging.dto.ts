import { ApiProperty } from '@nestjs/swagger';
import type { Paging, Scope } from '#domain';
import { Choice, Integer, Text } from '../input/fields.js';

export class PagingQuery implements Paging {
  @Integer({ description: 'How many to return.', min: 1, max: 1000, default: 50, optional: true })
  limit: number = 50;

  @Integer({ description: 'How many to skip.', min: 0, max: 10_000_000, optional: true })
  offset?: number;

  @Text({
    description:
      'The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive.',
    max: 64,
    optional: true,
  })
  before?: string;
}

/** So many come at once from the lists that most clients never page. */
export const WHOLE_LIST = 10_000;

export class WholeListQuery {
  @Integer({
    description: `How many to return. Without it, up to ${WHOLE_LIST}.`,
    min: 1,
    max: WHOLE_LIST,
    optional: true,
  })
  limit?: number;

  @Integer({ description: 'How many to skip.', min: 0, max: 10_000_000, optional: true })
  offset?: number;

  @Text({
    description: 'The `meta.next` of the page before.',
    max: 1000,
    verbatim: true,
    optional: true,
  })
  before?: string;
}

export const pagingOf = (
  { limit, offset, before }: WholeListQuery,
  whole = WHOLE_LIST,
): Paging => ({
  limit: limit ?? whole,
  offset,
  before,
});

export class PageMeta {
  @ApiProperty({ example: 50 }) limit!: number;
  @ApiProperty({ example: 0 }) offset!: number;

  @ApiProperty({
    type: String,
    nullable: true,
    description: 'Pass as `before`; null on the last page.',
    example: '4182',
  })
  next!: string | null;
}

export const ScopeField = (): PropertyDecorator =>
  Choice(['mine', 'org'] satisfies Scope[], {
    description: 'What the caller may see or sent; or, for admins, all of the org.',
    default: 'mine',
    optional: true,
  });
