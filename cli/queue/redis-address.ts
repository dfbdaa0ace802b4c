import { isIP } from 'node:net';
import { UsageError } from '../../library/usage-error.ts';

export interface RedisAddress {
  /** For messages: without the user and the password. */
  readonly shown: string;
  readonly options: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: object;
  };
}

const USUAL_PORT = 6379;

/** No error repeats the text, since there is no telling where a password lies in a wrong address. */
export function parseRedisAddress(text: string): RedisAddress {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname !== '' && /^(\/\d*)?$/.test(pathname) && search + hash === '') {
      const host = hostname.replace(/^\[(.*)\]$/, '$1');
      // Node sends no server name unless it is given one, and TLS allows no address there.
      const tls = isIP(host) ? {} : { servername: host.replace(/\.$/, '') };
      const options = {
        host,
        port: Number(port || USUAL_PORT),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.PITCHPATCH_REDIS_PASSWORD || undefined,
        tls: protocol === 'rediss:' ? tls : undefined,
      };
      return { shown: `${protocol}//${hostname}:${options.port}${options.db ? `/${options.db}` : ''}`, options };
    }
  } catch {
    // The message below serves here too.
  }
  throw new UsageError(
    '--queue takes redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. ' +
      'In a password, write % / ? # as %25 %2F %3F %23.',
  );
}
