export { prefetch, updateGroups } from './elements';
export { addSums, fillRecords, gatherWords, takeSums } from './exchange';
export { updateSets } from './sets';
