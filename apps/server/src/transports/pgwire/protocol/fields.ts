import { PgError } from '../pg-error.js';
import { decodeText } from '../text.js';

/** Reads the fields of a client's message. pg-protocol's reader checks neither bounds nor UTF-8. */
export class Fields {
  private at = 0;

  constructor(private readonly body: Buffer) {}

  character(): string {
    return this.bytes(1).toString('latin1');
  }

  uint16(): number {
    return this.bytes(2).readUInt16BE();
  }

  int32(): number {
    return this.bytes(4).readInt32BE();
  }

  text(): string {
    const bytes = this.bytes(this.body.indexOf(0, this.at) - this.at);
    this.at++;
    return decodeText(bytes);
  }

  /** Bytes that follow their length; -1 is NULL. */
  value(): Buffer | null {
    const length = this.int32();
    return length === -1 ? null : this.bytes(length);
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.uint16() }, item);
  }

  end(): void {
    if (this.at !== this.body.length) throw malformed();
  }

  private bytes(length: number): Buffer {
    if (length < 0 || this.at + length > this.body.length) throw malformed();
    this.at += length;
    return this.body.subarray(this.at - length, this.at);
  }
}

export function malformed(): PgError {
  return new PgError('protocol_violation', 'invalid message format');
}
