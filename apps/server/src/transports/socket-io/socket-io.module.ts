import { Module } from '@nestjs/common';
import { InboxSnapshots } from '#domain';
import { CredentialsModule } from '../../features/accounts/credentials/credentials.module.js';
import { stores } from '../../platform/stores.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { MountsModule } from '../common/mounts.js';
import { SiblingsModule } from '../common/siblings.js';
import { Packets } from './packets.js';
import { SocketIoClients } from './socket-io-clients.js';
import { SocketIoEndpoint } from './socket-io-endpoint.js';

@Module({
  imports: [stores(InboxSnapshots), CredentialsModule, RoutingModule, MountsModule, SiblingsModule],
  providers: [Packets, SocketIoClients, SocketIoEndpoint],
})
export class SocketIoModule {}
