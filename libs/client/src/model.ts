import type { components, operations } from './openapi.js';

type Schemas = components['schemas'];

export type Notification = Schemas['NotificationDto'];
export type Draft = Schemas['PublishBody'];
export type FormField = Schemas['FormFieldDto'];

export type InboxItem = Schemas['InboxItemDto'];
export type InboxState = Schemas['ItemStateDto'];
export type InboxAction = Schemas['BulkBody']['action'];
export type InboxView = NonNullable<
  NonNullable<operations['inbox_list']['parameters']['query']>['state']
>;
export type Preference = Schemas['PreferenceBody'];

export type AwaySettings = Schemas['AwayDto'];
export type AwayChoices = Schemas['AwayBody'];
export type Destination = Schemas['DestinationDto'];
export type OutboxEntry = Schemas['OutboxEntryDto'];

export type Channel = Schemas['ChannelDto'];
export type Account = Schemas['AccountDto'];
export type Me = Schemas['MeDto'];
export type User = Schemas['UserDto'];
export type Role = User['role'];
export type ApiKey = Schemas['KeyDto'];
export type Hook = Schemas['HookDto'];
export type AuditEntry = Schemas['AuditEntryDto'];
export type AuthConfig = Schemas['AuthConfigDto'];
