import { describe, expect, it } from 'vitest';
import { Host } from '../../../core/engine/host.ts';
import { Outbox } from '../../../core/engine/mail.ts';
import { Thread } from '../../../core/engine/threads.ts';
import { packMessages } from '../../../functions/shard/post.ts';

describe('a worker that exits without an error', () => {
  it('fails the call in progress, and every later one', async () => {
    const script = "import { parentPort } from 'node:worker_threads'; parentPort.on('message', () => process.exit(0));";
    const thread = new Thread(new URL(`data:text/javascript,${encodeURIComponent(script)}`));
    await expect(thread.call('step', {})).rejects.toThrow('ended with status 0 and no answer');
    await expect(thread.call('step', {})).rejects.toThrow('ended with status 0 and no answer');
  });
});

describe('mail past 32-bit offsets', () => {
  // Each message fits by itself, and only claims its length: filling them would take 8 GiB.
  const overfill = (outbox) => {
    for (const message of outbox.messages) message.length = 2 ** 30;
    return outbox;
  };
  const tooLarge = expect.objectContaining({ code: 'TOO_LARGE', message: expect.stringContaining('more shards') });

  it('is refused in this process', () => {
    const steps = { flood: { reads: [], writes: [], run: ({ outbox }) => overfill(outbox) && {} } };
    const host = new Host(
      { steps },
      { layout: { shards: 2, sets: 2, elements: 2 }, states: [{ index: 0, state: {} }] },
    );
    expect(() => host.run({ command: { step: 'flood', params: {}, tag: 0 }, inboxes: [[]] })).toThrow(tooLarge);
  });

  it('is refused in the cloud', () => {
    expect(() => packMessages(undefined, overfill(new Outbox(2)))).toThrow(tooLarge);
  });
});
