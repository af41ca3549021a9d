import { ApiProperty } from '@nestjs/swagger';
import {
  type Channel,
  type ChannelSettings,
  type Scope,
  VISIBILITIES,
  type Visibility,
} from '#domain';
import { EXAMPLE_ID, EXAMPLE_TIME } from '../../platform/http/examples.js';
import { ScopeField, WholeListQuery } from '../../platform/http/paging.dto.js';
import { ChannelName, Choice, Text } from '../../platform/input/fields.js';

export class UpdateChannelBody implements ChannelSettings {
  @Text({
    description: 'What it is for.',
    example: 'Arrivals at dock 4',
    max: 1000,
    optional: true,
    keepEmpty: true,
  })
  description?: string;

  @Choice(VISIBILITIES, {
    description: 'Open to the org, or private to its members.',
    example: 'open',
    optional: true,
  })
  visibility?: Visibility;
}

export class CreateChannelBody extends UpdateChannelBody {
  @ChannelName({
    description: '1 to 63 bytes. It is trimmed, and ASCII letters fold to lower case.',
  })
  name!: string;
}

export class ChannelsQuery extends WholeListQuery {
  @ScopeField() scope: Scope = 'mine';
  @Text({ description: 'A part of the name.', max: 100, optional: true }) q?: string;
}

export class ChannelPath {
  @ChannelName({ description: "The channel's name." }) name!: string;
}

export class MemberPath extends ChannelPath {
  @Text({ description: 'The id of a user or an API key.', example: EXAMPLE_ID }) userId!: string;
}

export class ChannelDto implements Channel {
  @ApiProperty({ example: 'dock-4' }) name!: string;
  @ApiProperty({ example: 'Arrivals at dock 4' }) description!: string;
  @ApiProperty({ enum: VISIBILITIES, example: 'open' }) visibility!: Visibility;
  @ApiProperty({ example: 128 }) notificationCount!: number;
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) createdAt!: string;
}
