import { ARM_LAYOUT, type Region } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { ensure, ensureFault, ensureSame, type Guarantees } from '../guarantee';
import { endOf, type HeapRig, holds, overlap, shown } from './rig';

const patternOf = ({ address }: Region): number => 1 + (address % 251);

/** Creating a heap, allocating and freeing. */
export const ALLOCATION: Guarantees<HeapRig> = {
  'it has a name, and works alone with the Arm layout'({ scheme }) {
    ensure(typeof scheme.name === 'string' && scheme.name !== '', 'It has no name.');
    const heap = scheme.create();
    for (const address of [heap.allocate(1), heap.allocate(1)])
      ensure(
        address > 0 && address % ARM_LAYOUT.alignment === 0,
        `With no environment, allocate(1) gave ${address}.`,
      );
  },

  'the scheme holds no state, so that each heap starts the same'(rig) {
    rig.workOut(() => {});
    const blocks = rig.heap.blocks();
    const other = rig.fresh();
    other.workOut(() => {});
    ensure(
      String(other.results) === String(rig.results),
      'A second heap gave other addresses for the same calls.',
    );
    other.fill(64);
    ensure(
      JSON.stringify(rig.heap.blocks()) === JSON.stringify(blocks),
      'Using a second heap changed the first.',
    );
  },

  'its regions are RAM in the memory that it is given'({ heap, memory }) {
    ensure(heap.regions.length > 0, 'It has no regions.');
    for (const region of heap.regions) {
      memory.bytes(region.address, region.size);
      ensure(
        heap.regions.filter((other) => overlap(region, other)).length === 1,
        `Another region overlaps ${shown(region)}.`,
      );
    }
  },

  'its regions follow totalSize'(rig) {
    if (!rig.has('totalSize')) return;
    const { totalSize } = rig.setting;
    const hint = "If it has a size of its own, give lacks: ['totalSize'].";
    ensure(rig.regionBytes <= totalSize, `It took ${rig.regionBytes} bytes when given ${totalSize}. ${hint}`);
    const halved = rig.fresh({ totalSize: Math.floor(totalSize / 2) });
    ensure(halved.regionBytes < rig.regionBytes, `It is no smaller when given half as much. ${hint}`);
  },

  'an allocation is aligned'(rig) {
    const { alignment } = rig.setting.layout;
    rig.workOut((made) => made && ensure(made.address % alignment === 0, `It gave ${shown(made)}.`));
  },

  'an allocation lies in a region'(rig) {
    rig.workOut(
      (made) =>
        made &&
        ensure(
          rig.heap.regions.some((region) => holds(region, made)),
          `No region holds ${shown(made)}.`,
        ),
    );
  },

  'an allocation overlaps no live one'(rig) {
    rig.workOut((made) => {
      const other = made && rig.live.find((each) => each !== made && overlap(each, made));
      if (other) ensure(false, `It gave ${shown(made)}, over ${shown(other)}.`);
    });
  },

  'the bytes of a live allocation are left alone'(rig) {
    const bytesOf = ({ address, size }: Region): Uint8Array => rig.memory.bytes(address, size);
    rig.workOut((made) => {
      if (made) bytesOf(made).fill(patternOf(made));
      const spoilt = rig.live.find((each) => bytesOf(each).some((byte) => byte !== patternOf(each)));
      if (spoilt) ensure(false, `Something wrote to ${shown(spoilt)}.`);
    });
  },

  'allocate gives 0 when there is no room, and the heap still works'(rig) {
    for (const size of [rig.regionBytes + 1, 2 ** 32 - 1])
      ensureSame(`allocate(${size})`, rig.heap.allocate(size), 0);
    ensure(rig.fill(64) > 0, 'It has no room for 64 bytes.');
  },

  'freeing 0 does nothing'(rig) {
    rig.allocateSmall();
    const blocks = rig.heap.blocks();
    rig.heap.free(0);
    ensureSame('The list of blocks', rig.heap.blocks(), blocks);
  },

  'what is freed can be allocated again'(rig) {
    if (!rig.has('free')) return;
    const count = rig.fill(64);
    for (const allocation of [...rig.live]) rig.free(allocation);
    ensureSame('How often 64 bytes fit, the second time,', rig.fill(64), count);
  },

  'freeing anything but a live allocation throws a Fault'(rig) {
    const [first, second] = [rig.allocateSmall(), rig.allocateSmall()];
    const outside = Math.max(...rig.heap.regions.map(endOf)) + 64;
    for (const address of [second.address + 1, outside])
      ensureFault(`free(${formatAddress(address)}), which was never allocated,`, () =>
        rig.heap.free(address),
      );
    if (rig.has('free')) rig.free(first);
    ensureFault(rig.has('free') ? 'A second free' : "free, with lacks: ['free'],", () =>
      rig.heap.free(first.address),
    );
  },

  'clearOnFree wipes what is freed'(model) {
    if (!model.has('free') || !model.has('clearOnFree')) return;
    const rig = model.fresh({ clearOnFree: true });
    const [allocation] = [rig.allocateSmall(), rig.allocateSmall()];
    const bytes = rig.memory.bytes(allocation.address, allocation.size).fill(0xee);
    rig.free(allocation);
    ensure(
      !bytes.includes(0xee),
      "The old bytes are still there. If that is meant, give lacks: ['clearOnFree'].",
    );
  },
};
