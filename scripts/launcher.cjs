#!/usr/bin/env node
// dist/cli.js. It runs the command's bundle from V8's code cache, where the build left one for this Node: compiling
// would otherwise take longer than a small solve. Node does this itself only from version 22.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'command.js');
const source = readFileSync(filename, 'utf8');
const cacheFile = join(__dirname, `command-${process.version}-${process.platform}-${process.arch}.cache`);

// V8 compares only the source's length, so the bundle ends with its hash, and the cache starts with it.
const stamp = Buffer.from(source.slice(-64));
const cache = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
const cachedData = cache?.subarray(0, stamp.length).equals(stamp) ? cache.subarray(stamp.length) : undefined;

const script = new Script(source, { filename, cachedData });
module.exports = { cacheFile, makeCache: () => Buffer.concat([stamp, script.createCachedData()]) };
script.runInThisContext()(require, filename);
