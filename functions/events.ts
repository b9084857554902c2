import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { PATIENT } from './executions.ts';
import { EVENT_SOURCE } from './keys.ts';
import type { Announcer } from './publish/announce.ts';

/** Puts events on the account's default bus. */
export function eventBridge(client = new EventBridgeClient(PATIENT)): Announcer['announce'] {
  return async ({ type, detail }) => {
    const entry = { Source: EVENT_SOURCE, DetailType: type, Detail: JSON.stringify(detail) };
    const { FailedEntryCount, Entries = [] } = await client.send(new PutEventsCommand({ Entries: [entry] }));
    // An entry can fail in a request that succeeds.
    if (FailedEntryCount) throw new Error(`EventBridge did not take the event: ${Entries[0]?.ErrorMessage}`);
  };
}
