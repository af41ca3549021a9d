import { Module } from '@nestjs/common';
import { CredentialsModule } from '../../features/accounts/credentials/credentials.module.js';
import { RoutingModule } from '../../routing/routing.module.js';
import { KlaxonGateway } from './klaxon.gateway.js';

@Module({ imports: [CredentialsModule, RoutingModule], providers: [KlaxonGateway] })
export class KlaxonModule {}
