// Runs the command with this script's arguments, then saves the code that V8 compiled for it.
const { renameSync, writeFileSync } = require('node:fs');
const { cacheFile, makeCache } = require('../dist/cli.js');

process.on('exit', () => {
  const temporary = `${cacheFile}.${process.pid}.tmp`;
  writeFileSync(temporary, makeCache());
  renameSync(temporary, cacheFile);
});
