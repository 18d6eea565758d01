// Builds the committed ELF files of the examples afresh, from their C. Run it after changing either, or the start-up code.
import { readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildFirmware } from '@rtos/toolchain/node';

const folder = fileURLToPath(new URL('../examples/c/', import.meta.url));
for (const name of readdirSync(folder).filter((file) => file.endsWith('.elf')))
  writeFileSync(
    folder + name,
    buildFirmware({ files: [folder + name.replace(/elf$/, 'c')], libc: false }).elf,
  );
