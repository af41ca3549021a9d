import { Injectable } from '@nestjs/common';

/** The time by which outbox rows fall due, in Unix milliseconds. */
@Injectable()
export class Clock {
  now(): number {
    return Date.now();
  }
}
