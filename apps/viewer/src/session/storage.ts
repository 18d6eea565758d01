// A browser may refuse storage, as in a private window or when it is full, and the viewer goes on without it.

export function remembered(key: string): string | undefined {
  try {
    return localStorage.getItem(`rtos:${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The rest of each key that starts with `prefix`. */
export function rememberedKeys(prefix: string): string[] {
  const start = `rtos:${prefix}`;
  try {
    return Object.keys(localStorage).flatMap((key) =>
      key.startsWith(start) ? [key.slice(start.length)] : [],
    );
  } catch {
    return [];
  }
}

/** Forgets the key if there is no value. False if the browser refused. */
export function remember(key: string, value: string | undefined): boolean {
  try {
    if (value === undefined) localStorage.removeItem(`rtos:${key}`);
    else localStorage.setItem(`rtos:${key}`, value);
    return true;
  } catch {
    return false;
  }
}
