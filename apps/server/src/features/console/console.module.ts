import { Module } from '@nestjs/common';
import { CredentialsModule } from '../accounts/credentials/credentials.module.js';
import { ConsoleFiles } from './console-files.js';

@Module({ imports: [CredentialsModule], providers: [ConsoleFiles] })
export class ConsoleModule {}
