import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Actor, notFound, type Principal, type User, usernameFrom, UserStore } from '#domain';
import { ChangeFeed } from '#persistence';
import { Acting, Caller, Requires } from '../../../platform/access/access.decorators.js';
import { hashPassword } from './passwords.js';
import { type Envelope, ok, paged } from '../../../platform/http/envelope.js';
import { Operation } from '../../../platform/http/operation.decorator.js';
import { PageMeta } from '../../../platform/http/paging.dto.js';
import { requireSomeField } from '../../../platform/input/parse.js';
import { nameFrom, newUser } from './new-user.js';
import {
  CreateUserBody,
  ExternalIdPath,
  UpdateUserBody,
  UpsertUserBody,
  UserDto,
  UsersQuery,
} from './users.dto.js';

@ApiTags('Users')
@Controller('api/users')
@Requires('admin')
export class UsersController {
  constructor(
    private readonly users: UserStore,
    private readonly feed: ChangeFeed,
  ) {}

  @Get()
  @Operation({ summary: "List the org's users, newest first", data: [UserDto], meta: PageMeta })
  async list(@Caller() caller: Principal, @Query() query: UsersQuery): Promise<Envelope<User[]>> {
    return paged(await this.users.list(caller, query, query.q), query);
  }

  @Post()
  @Operation({
    summary: 'Create a user',
    description: 'Without a password, they sign in by a minted token or your identity provider.',
    status: 201,
    data: UserDto,
    errors: { conflict: 'A user with this email or external id already exists.' },
  })
  async create(@Acting() actor: Actor, @Body() body: CreateUserBody): Promise<Envelope<User>> {
    const { user } = await this.users.create(
      actor,
      await newUser(body, body.role ?? 'member', actor),
    );
    return ok(user);
  }

  @Put('external/:externalId')
  @Operation({
    summary: 'Create or change the user who has this external id',
    description: 'What is left out stays as it is, and a call that changes nothing writes nothing.',
    data: UserDto,
    errors: { conflict: 'Another user has this email, or this is the last admin.' },
  })
  async upsert(
    @Acting() actor: Actor,
    @Param() { externalId }: ExternalIdPath,
    @Body() body: UpsertUserBody,
  ): Promise<Envelope<User>> {
    const { email = null, role = 'guest' } = body;
    const username = body.username ?? (email === null ? usernameFrom(externalId) : nameFrom(email));
    const newcomer = { email, username, role, externalId };
    return ok(await this.feed.consumed(this.users.upsert(actor, newcomer, body)));
  }

  @Get(':id')
  @Operation({ summary: 'Get a user', data: UserDto })
  async get(@Caller() { org }: Principal, @Param('id') id: string): Promise<Envelope<User>> {
    const login = await this.users.find(org, id);
    if (!login) throw notFound('user');
    return ok(login.user);
  }

  @Patch(':id')
  @Operation({
    summary: 'Change a user',
    description: 'A new password ends all their tokens and sockets.',
    data: UserDto,
    errors: { conflict: 'The email or external id is taken, or this is the last admin.' },
  })
  async update(
    @Acting() actor: Actor,
    @Param('id') id: string,
    @Body() body: UpdateUserBody,
  ): Promise<Envelope<User>> {
    const { password, ...changes } = requireSomeField(body);
    const secret =
      password === undefined ? {} : { passwordHash: await hashPassword(password, actor) };
    const { user } = await this.feed.consumed(
      this.users.update(actor, id, { ...changes, ...secret }),
    );
    return ok(user);
  }

  @Delete(':id')
  @Operation({
    summary: 'Remove a user',
    description: 'Their tokens and sockets end on every replica. What they sent stays.',
    errors: { conflict: 'This is the last admin of the org.' },
  })
  async delete(@Acting() actor: Actor, @Param('id') id: string): Promise<Envelope<undefined>> {
    await this.feed.consumed(this.users.delete(actor, id));
    return ok();
  }
}
