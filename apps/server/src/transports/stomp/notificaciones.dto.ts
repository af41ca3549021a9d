import { STATUS_CODES } from 'node:http';
import { ApiProperty } from '@nestjs/swagger';
import type { RowcastError } from '#domain';
import { STATUS_OF } from '../../platform/http/envelope.js';
import { EXAMPLE_TIME } from '../../platform/http/examples.js';
import { Flag, Integer } from '../../platform/input/fields.js';
import { Notificacion } from './notificacion.js';

export class SpringPageQuery {
  @Integer({ description: 'From 0.', min: 0, max: 1_000_000, default: 0, optional: true })
  page: number = 0;

  @Integer({ description: 'How many a page.', min: 1, max: 1000, default: 10, optional: true })
  size: number = 10;
}

export class VisibilidadQuery {
  @Flag({ description: 'False hides it, and true shows it again.', example: false })
  visibilidad!: boolean;
}

export class SpringPage {
  @ApiProperty({ type: [Notificacion] }) content!: Notificacion[];
  @ApiProperty({ example: 1 }) totalElements!: number;
  @ApiProperty({ example: 1 }) totalPages!: number;
  @ApiProperty({ example: 0 }) number!: number;
  @ApiProperty({ example: 10 }) size!: number;
  @ApiProperty({ example: true }) first!: boolean;
  @ApiProperty({ example: true }) last!: boolean;
  @ApiProperty({ example: false }) empty!: boolean;
}

export class Recientes {
  @ApiProperty({ type: [Notificacion] }) notificaciones!: Notificacion[];
}

export class SpringStatus {
  @ApiProperty({ example: 200 }) status!: number;
}

export class SpringFailure {
  @ApiProperty({ format: 'date-time', example: EXAMPLE_TIME }) timestamp!: string;
  @ApiProperty({ example: 400 }) status!: number;
  @ApiProperty({ example: 'Bad Request' }) error!: string;
  @ApiProperty({ example: 'visibilidad is required.' }) message!: string;

  static of({ code, message }: RowcastError): SpringFailure {
    const status = STATUS_OF[code];
    const error = STATUS_CODES[status] ?? code;
    return { timestamp: new Date().toISOString(), status, error, message };
  }
}
