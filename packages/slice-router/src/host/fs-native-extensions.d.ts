declare module 'fs-native-extensions' {
  /** Locks the whole file until it is closed, and says whether that was possible without waiting. */
  export function tryLock(fd: number, options?: { shared?: boolean }): boolean;
}
