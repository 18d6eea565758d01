import type { Replay } from '@rtos/explore';
import type { ReplayOptions } from './options';

/** The variation that `--replay` asks for. A plain run does not load the package. */
export async function replayOf({ replay }: ReplayOptions): Promise<Replay | undefined> {
  return replay === undefined ? undefined : (await import('@rtos/explore')).replayToken(replay);
}
