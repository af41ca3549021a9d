import { Controller, Get, Param, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { InboxStore, type Principal, type Selection } from '#domain';
import { Caller, Requires } from '../../platform/access/access.decorators.js';
import { DialectOperation } from '../common/dialect-operation.decorator.js';
import { NumberedPages } from '../common/numbered-pages.js';
import { notificacionOf } from './notificacion.js';
import {
  Recientes,
  SpringFailure,
  SpringPage,
  SpringPageQuery,
  SpringStatus,
  VisibilidadQuery,
} from './notificaciones.dto.js';

const MAX_RECENT = 1000;
const DONE = { status: 200 };
const failure = SpringFailure;

const visible = (folder: Selection['folder'], state: Selection['state'] = {}): Selection => ({
  folder,
  state: { ...state, archived: false },
  directOnly: true,
});

@ApiTags('STOMP')
@Controller('api/notificaciones')
@Requires('guest')
export class NotificacionesController {
  constructor(
    private readonly inbox: InboxStore,
    private readonly pages: NumberedPages,
  ) {}

  @Get('recibidas')
  @DialectOperation({
    summary: 'List the direct notifications that you received, newest first',
    response: SpringPage,
    failure,
  })
  received(@Caller() caller: Principal, @Query() query: SpringPageQuery): Promise<SpringPage> {
    return this.page(caller, visible('received'), query);
  }

  @Get('enviadas')
  @DialectOperation({
    summary: 'List the direct notifications that you sent, newest first',
    description: "`estadoEnvio` is the recipient's.",
    response: SpringPage,
    failure,
  })
  sent(@Caller() caller: Principal, @Query() query: SpringPageQuery): Promise<SpringPage> {
    return this.page(caller, visible('sent'), query);
  }

  @Get('recibidas/recientes')
  @DialectOperation({
    summary: 'List those that you have not acknowledged',
    description: `The newest ${MAX_RECENT}, or as many as fit in \`MAX_PAGE_BYTES\`.`,
    response: Recientes,
    failure,
  })
  async recent(@Caller() caller: Principal): Promise<Recientes> {
    const selection = visible('received', { delivered: false });
    const { items } = await this.inbox.select(caller, selection, { limit: MAX_RECENT });
    return { notificaciones: items.map((item) => notificacionOf(item, item.state)) };
  }

  @Put('edit/estadoEnvio/:id')
  @DialectOperation({
    summary: 'Acknowledge a notification',
    description: 'It becomes `RECIBIDO`, and leaves your unread count.',
    response: SpringStatus,
    failure,
    errors: { not_found: 'The caller did not receive it.' },
  })
  async acknowledge(@Caller() caller: Principal, @Param('id') id: string): Promise<SpringStatus> {
    await this.inbox.apply(caller, 'read', id);
    return DONE;
  }

  @Put('edit/visibilidad/:id')
  @DialectOperation({
    summary: 'Hide or show a notification, for you alone',
    response: SpringStatus,
    failure,
    errors: { not_found: 'The caller neither received nor sent it.' },
  })
  async setVisibility(
    @Caller() caller: Principal,
    @Param('id') id: string,
    @Query() { visibilidad }: VisibilidadQuery,
  ): Promise<SpringStatus> {
    await this.inbox.apply(caller, visibilidad ? 'restore' : 'archive', id);
    return DONE;
  }

  private async page(
    caller: Principal,
    selection: Selection,
    { page, size }: SpringPageQuery,
  ): Promise<SpringPage> {
    const paging = { limit: size, offset: page * size };
    const items = await this.pages.items(caller, selection, paging, 'size');
    const totalElements = await this.inbox.count(caller, selection);
    const totalPages = Math.ceil(totalElements / size);
    const sent = selection.folder === 'sent' ? items : [];
    const reached = await this.pages.usersWho(caller, 'delivered', sent, 'size');
    return {
      content: items.map((item) => {
        const recipients = reached.get(item.id);
        return notificacionOf(item, recipients ? { delivered: recipients.length > 0 } : item.state);
      }),
      totalElements,
      totalPages,
      number: page,
      size,
      first: page === 0,
      last: page + 1 >= totalPages,
      empty: items.length === 0,
    };
  }
}
