// What people call a table's columns. In each list, an earlier name wins over a later one.

export const fold = (header: string): string => header.normalize('NFKC').trim().toLowerCase();

/** A header without its case, its unit, its punctuation, and an ending as in `set_id` or `sets`. */
export const stemOf = (header: string): string =>
  fold(header)
    .replace(/[([].*|[^\p{L}\p{N}]/gsu, '')
    .replace(/(?<=...)ies$/, 'y')
    .replace(/(?<=...)(ids?|names?|s)$/, '');

/** The stems of the words in a header such as "Annual cost" or `durationMs`. */
export const wordsOf = (header: string): string[] =>
  header
    .split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .filter(Boolean)
    .map(stemOf);

export type Vocabulary = readonly string[];
const names = (...lines: string[]): Vocabulary => lines.join(' ').split(' ').map(stemOf);

export const SETS = names('set subset test testcase candidate site facility sensor role group');
export const ELEMENTS = names('element item member cover requirement customer permission');
/** These name the sets only where nothing else does. */
export const IDS = names('id name location rowlabels');
/** These count only in a row that is surely the header. */
export const LIKELY_SETS = [
  ...SETS,
  ...names(
    'store depot warehouse station hub plant supplier vendor supply provider centre center tower antenna camera',
    'pairing shift duty crew roster tour route pattern bundle package option employee worker nurse guard',
    'hospital clinic pharmacy shelter ambulance origin',
    'standort filiale lager magasin entrepôt centro tienda almacén locatie',
  ),
];
export const LIKELY_ELEMENTS = [
  ...ELEMENTS,
  ...names(
    'client tract town village city zone district neighbourhood neighborhood block area region county parish ward',
    'zip zipcode postcode geoid household place community settlement demand demandpoint destination dest',
    'flight leg trip task job skill feature req line lineno linenumber branch mutant function method statement period slot',
    'target point covered serves served reaches',
    'kunde gemeinde commune ville municipio cliente gemeente',
  ),
];

/** Whether words such as "Candidate sites" or "village" name what is chosen, or what is served. */
export function kindOf(label: string): 'site' | 'place' | undefined {
  const word = wordsOf(label).find((each) => LIKELY_SETS.includes(each) || LIKELY_ELEMENTS.includes(each));
  return word === undefined ? undefined : LIKELY_SETS.includes(word) ? 'site' : 'place';
}

/** An element such as a line is known only with the column of its file. */
export const PARTS_OF_FILES = names('line lineno linenumber branch function method statement');
export const FILES = names('file filename filepath path module class sourcefile');

export const ENDS = [
  names('source target'),
  names('from to'),
  names('src dst'),
  names('source destination'),
  names('u v'),
  names('node1 node2'),
  names('vertex1 vertex2'),
];
export const LIKELY_ENDS = [...ENDS, names('origin destination'), names('origin dest'), names('input target')];
export const NEIGHBOURS = names('neighbour neighbor adjacent adjacency borders');

export const WEIGHTS = names('weight cost price duration runtime second setweight setcost');
export const LIKELY_WEIGHTS = names(
  'rent fee capex expense wage salary effort',
  'kosten preis gewicht coût cout prix costo coste precio',
);
/** How long a test takes is its weight. Beside a site, a time is more likely one of travel. */
export const TIMES = names('time elapsed');
export const TESTS = names('test testcase');
export const DISTANCES = names(
  'distance dist km kilometre kilometer mile metre meter minute mins traveltime drivetime walktime travel drive',
  'time length euclidean haversine entfernung distanz distancia afstand',
);
/** What covering an element is worth. */
export const VALUES = names('population pop households people residents inhabitants persons einwohner');
export const DEMANDS = [
  ...names('demand need needed multiplicity redundancy backups mincover mincoverage timescovered'),
  ...LIKELY_SETS.map((set) => `min${set}`),
];
export const CAPACITIES = [
  ...names('capacity maxload kapazität capacité capacidad'),
  ...LIKELY_ELEMENTS.map((element) => `max${element}`),
];
export const BUDGETS = names('budget');

export const REQUIRED = names(
  'required isrequired mandatory must mustopen mustkeep mustinclude musthave mustrun forced forceopen',
  'predefined predefinedloc preselected pinned',
);
export const FORBIDDEN = names('forbidden isforbidden banned prohibited disallowed excluded exclude');
/** A yes under these says that the row's pair counts. */
export const FILTERS = names(
  'covered covers cover coverage reached reaches reachable within inrange served serves member membership contains',
  'hit hits executed killed kills detected connected adjacent linked edge incidence',
  'abgedeckt erreichbar couvert couvre cubre cubierto',
);
/** The same, where they are the whole header. */
export const PLAIN_FILTERS = names('value flag count indicator include included');
export const NEGATIONS = names(
  'not no non never out outside beyond far blocked missing missed failed skip skipped invalid',
);
/** Yes and no under these describe a set, and are seldom an element's. */
export const STATUSES = names('approved active available enabled eligible allowed existing open closed flaky selected');
export const DIRECTIONS = names('directed isdirected oneway type');

export const LATITUDES = names('latitude lat intptlat breite breitengrad latitud');
export const LONGITUDES = names('longitude lon lng long intptlon länge längengrad longitud');
export const XS = names('x easting xcoord xcoordinate coordx');
export const YS = names('y northing ycoord ycoordinate coordy');
export const GEOMETRIES = names('geometry geom wkt thegeom location point');
/** These hold a latitude and a longitude in one cell, in that order. */
export const POSITIONS = names('latlon latlng latlong coordinates coords location position gps');
/** How far each site reaches. */
export const RADII = names('radius reach range');
/** A yes under these says that the row's point may be chosen. */
export const CANDIDACIES = names('candidate eligible');
export const KINDS = names('type kind role category');

/** Numbers under these are no weights. */
export const COUNTERS = names('id row index no number year unnamed0 fid objectid oid shapelength shapeleng shapearea');
export const REMARKS = names('note remark comment description');
export const TOTALS = names('total sum grandtotal subtotal rowtotal summe gesamt');
/** These name a total only over numbers that are no marks. */
export const SUMMARIES = names('count all average mean min minimum max maximum nearest');
