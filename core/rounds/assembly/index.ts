export { prefetch, updateGroups } from './elements';
export { addSums, fillRecords, gatherNews, takeSums } from './exchange';
export { updateSets } from './sets';
