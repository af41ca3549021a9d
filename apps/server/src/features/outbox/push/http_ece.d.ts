declare module 'http_ece' {
  import type { ECDH } from 'node:crypto';

  interface Parameters {
    version: 'aes128gcm';
    privateKey: ECDH;
    /** The receiver's public key and secret, in base64url. */
    dh: string;
    authSecret: string;
  }

  const ece: { encrypt(plaintext: Buffer, parameters: Parameters): Buffer };
  export default ece;
}
