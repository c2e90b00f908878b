/** WASI's error numbers, in order, named as in POSIX. */
const WASI_NAMES = `SUCCESS E2BIG EACCES EADDRINUSE EADDRNOTAVAIL EAFNOSUPPORT EAGAIN EALREADY EBADF EBADMSG EBUSY
  ECANCELED ECHILD ECONNABORTED ECONNREFUSED ECONNRESET EDEADLK EDESTADDRREQ EDOM EDQUOT EEXIST EFAULT EFBIG
  EHOSTUNREACH EIDRM EILSEQ EINPROGRESS EINTR EINVAL EIO EISCONN EISDIR ELOOP EMFILE EMLINK EMSGSIZE EMULTIHOP
  ENAMETOOLONG ENETDOWN ENETRESET ENETUNREACH ENFILE ENOBUFS ENODEV ENOENT ENOEXEC ENOLCK ENOLINK ENOMEM ENOMSG
  ENOPROTOOPT ENOSPC ENOSYS ENOTCONN ENOTDIR ENOTEMPTY ENOTRECOVERABLE ENOTSOCK ENOTSUP ENOTTY ENXIO EOVERFLOW
  EOWNERDEAD EPERM EPIPE EPROTO EPROTONOSUPPORT EPROTOTYPE ERANGE EROFS ESPIPE ESRCH ESTALE ETIMEDOUT ETXTBSY EXDEV
  ENOTCAPABLE`.split(/\s+/);

export const Errno = {
  success: 0,
  denied: 2,
  again: 6,
  badHandle: 8,
  badMessage: 9,
  connectionReset: 15,
  exists: 20,
  fault: 21,
  illegalBytes: 25,
  invalid: 28,
  io: 29,
  isDirectory: 31,
  linkLoop: 32,
  nameTooLong: 37,
  notFound: 44,
  noSpace: 51,
  notConnected: 53,
  notDirectory: 54,
  notEmpty: 55,
  notSupported: 58,
  noDevice: 60,
  brokenPipe: 64,
  protocol: 65,
  timedOut: 73,
  cannotSeek: 70,
  notGranted: 76,
  // mux_host_v1 adds these to WASI's.
  invalidAddress: 100,
  unknownName: 101,
  noSockets: 102,
  noSqlite: 103,
  databaseFailed: 104,
  noFolderGranted: 120,
} as const;

/** A failure that an import hands to the program as an error number. */
export class SystemError extends Error {
  constructor(readonly errno: number) {
    super(WASI_NAMES[errno] ?? `error ${errno}`);
  }
}

/** The number for an error with a POSIX `code`, as Node's have. Undefined for any other error. */
export function errnoOf(error: unknown): number | undefined {
  if (error instanceof SystemError) return error.errno;
  // Under a test runner, Node's errors are of another realm than this code's `Error`.
  if (typeof error !== "object" || error === null || !("code" in error) || !("syscall" in error)) return undefined;
  if (error.syscall === "getaddrinfo") return Errno.unknownName;
  const errno = WASI_NAMES.indexOf(String(error.code));
  return errno > 0 ? errno : Errno.io;
}

/** Whether a write failed for want of a reader. The pipes that Node gives a child are sockets, and may be reset. */
export function isReaderGone(error: unknown): boolean {
  const errno = errnoOf(error);
  return errno === Errno.brokenPipe || errno === Errno.connectionReset;
}

/** Runs one call of an import. A failure that has an error number becomes its result; any other goes on up. */
export function attempt(call: () => void): number {
  try {
    call();
    return Errno.success;
  } catch (error) {
    const errno = errnoOf(error);
    if (errno === undefined) throw error;
    return errno;
  }
}

/** Makes a call give its result, or else minus an error number, as those of `mux_host_v1` do. */
export function negatingErrors(call: (...args: never[]) => number): (...args: never[]) => bigint {
  return (...args: never[]): bigint => {
    let result = 0;
    const errno = attempt(() => {
      result = call(...args);
    });
    return BigInt(errno === Errno.success ? result : -errno);
  };
}
