import { queue } from '../../../functions/capacity/queue.lambda.ts';
import { fail } from '../../../functions/fail.lambda.ts';
import { publish } from '../../../functions/publish.lambda.ts';
import { refine } from '../../../functions/refine.lambda.ts';
import { shard } from '../../../functions/shard.lambda.ts';
import { start } from '../../../functions/start.lambda.ts';

export const HANDLERS = { start, queue, shard, refine, publish, fail };
