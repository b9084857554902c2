// The formats that we know and do not read, each with a way in.
import { option, type Phrase, phrase } from '../../base/phrase.ts';
import { mismatch } from '../faults.ts';

type Foreign = readonly [signature: RegExp, found: string, wayIn: Phrase];

const UNPACK = 'unpack it first';
const viaPandas = (reader: string): string =>
  `write it as CSV, as pandas.${reader}(FILE).to_csv("table.csv", index=False) does`;
const viaNetworkX = (graph: string): string =>
  `write it as JSON, as json.dump(networkx.node_link_data(${graph}), open("graph.json", "w")) does`;
const viaMatrixMarket = (matrix: string): Phrase =>
  phrase`write it with the elements as rows, as scipy.io.mmwrite("matrix.mtx", scipy.sparse.coo_array(${matrix})) does, and add ${option('problem', 'set-cover')}`;

/** Signatures are the first bytes in hexadecimal. */
const FOREIGN_BYTES: readonly Foreign[] = [
  [/^504b0304/, 'a zip archive', UNPACK],
  [/^d0cf11e0/, 'an old Excel workbook (.xls)', 'save it as .xlsx'],
  [/^425a683.314159/, 'a bzip2 file', UNPACK],
  [/^fd377a585a/, 'an xz file', UNPACK],
  [/^377abcaf/, 'a 7z archive', UNPACK],
  [/^(1f8b|28b52ffd)/, 'a file that is packed twice', UNPACK],
  [/^934e554d5059/, 'a NumPy array (.npy)', viaMatrixMarket('numpy.load(FILE) * 1')],
  [/^4d41544c414220(35|37)2e/, 'a MATLAB file', viaMatrixMarket('scipy.io.loadmat(FILE)[NAME]')],
  [/^50415231(15|00)/, 'a Parquet file', 'give it as text, or as the table itself'],
  [/^4f5243(..){0,3}0[0-8]/, 'an ORC file', 'export the table as Parquet'],
  [/^4f626a01/, 'an Avro file', 'export the table as Parquet'],
  [/^4152524f573100/, 'an Arrow or Feather file', viaPandas('read_feather')],
  [/^894844460d0a/, 'an HDF5 file', viaPandas('read_hdf')],
  [/^800[2-5]/, 'a Python pickle', 'write its table as CSV, or its lists as JSON'],
  [/^(580a000000|5244583[23]0a)/, 'an R data file', 'write it as CSV, with write.csv'],
  [/^0000270a/, 'a shapefile', 'write its points as CSV, with columns of latitude and longitude'],
  [/^255044462d/, 'a PDF document', 'export its table as CSV'],
  [/^53514c69746520666f726d6174203300/, 'an SQLite database', 'export its table as CSV'],
];

const ONE_FOR_EACH_TEST = 'it does not say which test ran what, so give a folder with one report for each test';

const FOREIGN_TEXT: readonly Foreign[] = [
  [/^(?=\s*<).*<graphml\b/s, 'GraphML', viaNetworkX('networkx.read_graphml(FILE)')],
  [/^(?=\s*<).*<gexf\b/s, 'GEXF', viaNetworkX('networkx.read_gexf(FILE)')],
  [
    /^(?=\s*<).*<testsuites?\b/s,
    'JUnit XML',
    phrase`it holds times and no coverage, so give it to ${option('weights')}`,
  ],
  [/^(?=\s*<).*<coverage\b/s, 'one coverage report in XML', ONE_FOR_EACH_TEST],
  [
    /^(?=\s*<).*<mutations\b/s,
    "PIT's mutation report",
    'write CSV with the header test,mutant and a row for each killing test',
  ],
  [/^\s*<(\?xml|!doctype|html)\b/i, 'XML or HTML', 'write its table as CSV'],
  [/^\s*((Creator|Version) [^\n]*\n){0,2}graph\s*\[\s/, 'GML', viaNetworkX('networkx.read_gml(FILE, label="id")')],
  [/^\s*(strict )?(di)?graph( +("[^"]*"|\w+))?\s*\{/, 'a DOT graph', viaNetworkX('networkx.nx_pydot.read_dot(FILE)')],
  [/^\s*\*(network\b|vertices +\d)/i, 'a Pajek graph', viaNetworkX('networkx.read_pajek(FILE)')],
  [
    /^\s*\{\s*"directed".{0,40}"graph"\s*:\s*\[/s,
    "NetworkX's adjacency data",
    viaNetworkX('networkx.adjacency_graph(json.load(open(FILE)))'),
  ],
  [
    /^(?=\s*\{).*"elements"\s*:\s*\{\s*"nodes"\s*:/s,
    "Cytoscape's JSON",
    viaNetworkX('networkx.cytoscape_graph(json.load(open(FILE)))'),
  ],
  [
    /^(?=\s*\{)(?!.*"sets"\s*:)(?=.*"(schemaVersion|mutatorName)"\s*:\s*").*"(mutants|thresholds)"\s*:/s,
    'a mutation report, as Stryker writes it',
    'write CSV with the header test,mutant and a row for each test under a mutant\'s "killedBy", from a run with disableBail',
  ],
  [
    /^(?=\s*\{)(?!.*"(sets|problem)"\s*:).*"((durations|distances|times)"\s*:\s*\[\s*\[|sources_to_targets"\s*:|origin_addresses"\s*:)/s,
    "a router's matrix of distances or times",
    phrase`write the matrix as CSV, with a row for each site and a column for each place, and add ${option('within')} and ${option('rows', 'sets')}`,
  ],
  [
    /^(.*\r?\n){1,5}\{"[^"]*"\s*:.*\}\r?\n\{"/,
    'JSON Lines below other text',
    'remove the lines above the first record',
  ],
  [/^>>graph6<</, 'graph6', viaNetworkX('networkx.read_graph6(FILE)')],
  [/^>>sparse6<</, 'sparse6', viaNetworkX('networkx.read_sparse6(FILE)')],
  [/^\s*(\/\*[^*]*\*\/\s*)*(min|max)\w*:[^;]*;/i, "lp_solve's LP format", 'write MPS, with lp_solve -parse -wfmps'],
  [/^mode: (set|count|atomic)\s/, "one of Go's coverage profiles", ONE_FOR_EACH_TEST],
  [/^(?=\s*\{)(?!.*"sets").*"statementMap"\s*:\s*\{/s, "one of Istanbul's coverage reports", ONE_FOR_EACH_TEST],
  [
    /^(?=\s*\{)(?!.*"(sets|problem)").*"type"\s*:\s*"FeatureCollection"/s,
    'GeoJSON',
    phrase`write its points as CSV, with columns of latitude and longitude, and add ${option('within')}`,
  ],
];

function refuse(formats: readonly Foreign[], head: string): void {
  const known = formats.find(([signature]) => signature.test(head));
  if (known) throw mismatch(known[1], phrase`another format: ${known[2]}`);
}

export const refuseForeignBytes = (head: Buffer): void => refuse(FOREIGN_BYTES, head.toString('hex'));

/** `head` is the start of the text. */
export const refuseForeignText = (head: string): void => refuse(FOREIGN_TEXT, head);
