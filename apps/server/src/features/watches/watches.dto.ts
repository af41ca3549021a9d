import { ApiProperty } from '@nestjs/swagger';
import { WATCH_STATES, type WatchedTable, type WatchState } from '#persistence';

export class WatchDto implements WatchedTable {
  @ApiProperty({ example: 'orders' }) table!: string;
  @ApiProperty({ example: 'default' }) org!: string;
  @ApiProperty({ example: 'orders' }) channel!: string;

  @ApiProperty({ type: [String], description: 'The chosen columns.', example: ['id', 'state'] })
  columns!: string[];

  @ApiProperty({ type: [String], description: 'Those that the table no longer has.', example: [] })
  missingColumns!: string[];

  @ApiProperty({
    enum: WATCH_STATES,
    description:
      'A `lost` or `outdated` watch is being reinstalled. A `missing` one waits for its table.',
    example: 'watching',
  })
  state!: WatchState;
}
