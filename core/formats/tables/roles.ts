// The one table of what a column can be. Inference takes its words from here, and notes and errors their advice.
import { joined, option, type Phrase, phrase } from '../../base/phrase.ts';
import type { Layout, Role } from '../../model/schema.ts';
import type { OptionName } from '../options.ts';
import { fold } from './cells/row.ts';

/** A header without its case, its unit, its punctuation, and an ending as in `set_id` or `sets`. */
export const stemOf = (header: string): string =>
  fold(header)
    .replace(/[([].*|[^\p{L}\p{N}]/gsu, '')
    .replace(/(?<=...)ies$/, 'y')
    .replace(/(?<=...)(ids?|names?|s)$/, '');

/** Stems of headers. An earlier one wins over a later one. */
export type Vocabulary = readonly string[];
export const vocabulary = (...lines: string[]): Vocabulary => lines.join(' ').split(' ').map(stemOf);

/** What a column describes. It is the same in all the rows of one set, or of one element, or else it is a pair's. */
export type Owner = 'set' | 'element' | 'pair';

export interface RoleSpec {
  /** As `inspect` shows it. */
  readonly meaning: string;
  readonly type?: 'numbers' | 'marks';
  readonly owner?: Owner;
  /** The option that names such a column, and when to use it. */
  readonly option?: OptionName;
  readonly condition?: string;
  /**
   * Whether it makes a rule. Only an option gives a column such a role, and only its words make that option offered.
   */
  readonly isRule?: boolean;
  /** The usual headers, and those that count where no usual one does. */
  readonly words?: Vocabulary;
  readonly likely?: Vocabulary;
}

const SETS = vocabulary('set subset test testcase candidate site facility sensor role group');
const ELEMENTS = vocabulary('element item member cover requirement customer permission');

export const ROLES = {
  set: {
    meaning: 'the sets',
    option: 'setColumn',
    words: SETS,
    likely: vocabulary(
      ...SETS,
      'store depot warehouse station hub plant supplier vendor supply provider centre center tower antenna camera',
      'pairing shift duty crew roster tour route pattern bundle package option employee worker nurse guard',
      'hospital clinic pharmacy shelter ambulance origin pu planningunit',
      'standort filiale lager magasin entrepôt centro tienda almacén locatie',
    ),
  },
  element: {
    meaning: 'the elements',
    option: 'elementColumn',
    words: ELEMENTS,
    likely: vocabulary(
      ...ELEMENTS,
      'client tract town village city zone district neighbourhood neighborhood block area region county parish ward',
      'zip zipcode postcode geoid household place community settlement demand demandpoint destination dest',
      'flight leg trip task job skill feature req line lineno linenumber branch mutant function method statement',
      'period slot target point covered serves served reaches species',
      'kunde gemeinde commune ville municipio cliente gemeente',
    ),
  },
  file: {
    meaning: 'the file that each element is part of',
    words: vocabulary('file filename filepath path module class sourcefile'),
  },
  source: { meaning: "each edge's first end", option: 'sourceColumn' },
  target: { meaning: "each edge's second end", option: 'targetColumn' },
  weight: {
    meaning: 'the weights',
    type: 'numbers',
    owner: 'set',
    option: 'weightColumn',
    condition: 'they are the weights',
    words: vocabulary('weight cost price duration runtime second setweight setcost'),
    likely: vocabulary(
      'rent fee capex expense wage salary effort kosten preis gewicht coût cout prix costo coste precio',
    ),
  },
  required: {
    meaning: 'whether the set is required',
    type: 'marks',
    owner: 'set',
    option: 'requiredColumn',
    condition: 'the sets with a yes must be chosen',
    words: vocabulary(
      'required isrequired mandatory must mustopen mustkeep mustinclude musthave mustrun forced forceopen',
      'predefined predefinedloc preselected pinned lockedin',
    ),
  },
  forbidden: {
    meaning: 'whether the set is forbidden',
    type: 'marks',
    owner: 'set',
    option: 'forbiddenColumn',
    condition: 'the sets with a yes may not be chosen',
    words: vocabulary('forbidden isforbidden banned prohibited disallowed excluded exclude lockedout'),
  },
  radius: {
    meaning: 'how far each site reaches',
    type: 'numbers',
    owner: 'set',
    words: vocabulary('radius reach range'),
  },
  most: {
    meaning: 'how many times each set may be chosen',
    type: 'numbers',
    owner: 'set',
    option: 'mostColumn',
    condition: 'they say how many times each set may be chosen',
    isRule: true,
    words: vocabulary('most max maximum limit available availability stock headcount upperbound'),
  },
  capacity: {
    meaning: 'the capacities',
    type: 'numbers',
    owner: 'set',
    option: 'capacityColumn',
    condition: 'each set serves at most that much',
    isRule: true,
    words: vocabulary('capacity maxload kapazität capacité capacidad'),
  },
  group: {
    meaning: "each set's group",
    owner: 'set',
    option: 'groupColumn',
    condition: 'only so many of each may be chosen',
    isRule: true,
    words: vocabulary('group district region zone borough county ward team base category'),
  },
  value: {
    meaning: 'what each element is worth',
    type: 'numbers',
    owner: 'element',
    option: 'valueColumn',
    condition: 'they are what each element is worth',
    words: vocabulary('population pop households people residents inhabitants persons einwohner'),
  },
  demand: {
    meaning: 'how many sets each element needs',
    type: 'numbers',
    owner: 'element',
    option: 'demandColumn',
    condition: 'they say how many sets each element needs',
    words: vocabulary('demand need needed multiplicity redundancy backups mincover mincoverage timescovered'),
  },
  distance: {
    meaning: 'distances',
    type: 'numbers',
    owner: 'pair',
    option: 'distanceColumn',
    words: vocabulary(
      'distance dist km kilometre kilometer mile metre meter minute mins traveltime drivetime walktime travel drive',
      'time length euclidean haversine entfernung distanz distancia afstand',
    ),
  },
  amount: {
    meaning: 'the amounts',
    type: 'numbers',
    owner: 'pair',
    option: 'amountColumn',
    condition: "they add up toward each element's demand",
    isRule: true,
    words: vocabulary('amount quantity qty abundance contribution coefficient'),
  },
  filter: {
    meaning: 'whether the row counts',
    type: 'marks',
    owner: 'pair',
    option: 'filterColumn',
    condition: 'only the rows with a yes count',
    words: vocabulary(
      'covered covers cover coverage reached reaches reachable within inrange served serves member membership contains',
      'hit hits executed killed kills detected connected adjacent linked edge incidence',
      'abgedeckt erreichbar couvert couvre cubre cubierto',
    ),
    likely: vocabulary('value flag count indicator include included'),
  },
  directed: { meaning: 'whether the edge is directed', words: vocabulary('directed isdirected oneway type') },
  latitude: { meaning: 'latitude', words: vocabulary('latitude lat intptlat breite breitengrad latitud') },
  longitude: { meaning: 'longitude', words: vocabulary('longitude lon lng long intptlon länge längengrad longitud') },
  x: { meaning: 'x', type: 'numbers', words: vocabulary('x easting xcoord xcoordinate coordx xloc') },
  y: { meaning: 'y', type: 'numbers', words: vocabulary('y northing ycoord ycoordinate coordy yloc') },
  geometry: {
    meaning: 'coordinates',
    words: vocabulary('geometry geom wkt thegeom location point latlon latlng latlong coordinates coords position gps'),
  },
  kind: { meaning: 'whether the row is a site or a place', words: vocabulary('type kind role category') },
  unused: { meaning: 'not used', option: 'ignoreColumns' },
  empty: { meaning: 'empty' },
  total: {
    meaning: 'a total',
    words: vocabulary('total sum grandtotal subtotal rowtotal summe gesamt gesamtsumme totaal totale'),
    likely: vocabulary('count all average mean min minimum max maximum nearest'),
  },
  remark: { meaning: 'a remark', words: vocabulary('note remark comment description') },
} as const satisfies Record<Role, RoleSpec>;

export const specOf = (role: Role): RoleSpec => ROLES[role];

export const OF_SETS: readonly Role[] = ['weight', 'required', 'forbidden', 'most', 'capacity', 'group'];
const OF_ELEMENTS: readonly Role[] = ['value', 'demand'];
export const AXES: readonly Role[] = ['latitude', 'longitude', 'x', 'y'];
export const COORDINATES: readonly Role[] = [...AXES, 'geometry'];

/** The roles that each layout must have, and the others that its reader obeys. Any may have unused and empty columns. */
export const LAYOUTS: Readonly<Record<Layout, { readonly needs: readonly Role[]; readonly takes: readonly Role[] }>> = {
  pairs: {
    needs: ['set', 'element'],
    takes: ['file', 'distance', 'amount', 'filter', ...OF_SETS, ...OF_ELEMENTS, ...AXES],
  },
  edges: { needs: ['source', 'target'], takes: ['distance', 'filter', 'directed'] },
  trips: {
    needs: ['source', 'target', 'distance'],
    takes: ['filter', 'directed', ...OF_SETS, ...OF_ELEMENTS, ...AXES],
  },
  'set-matrix': { needs: [], takes: ['set', 'filter', ...OF_SETS, ...AXES] },
  'element-matrix': { needs: [], takes: ['element', 'filter', ...OF_ELEMENTS, ...AXES] },
  points: { needs: [], takes: ['set', ...COORDINATES, 'radius', 'kind', 'filter', ...OF_SETS, ...OF_ELEMENTS] },
  places: { needs: [], takes: ['element', ...COORDINATES, 'filter', ...OF_ELEMENTS] },
  weights: { needs: ['set'], takes: [...OF_SETS, ...AXES] },
  values: { needs: ['element', 'value'], takes: AXES },
  demands: { needs: ['element', 'demand'], takes: AXES },
};

export const fitsLayout = (role: Role, layout: Layout): boolean =>
  role === 'unused' || role === 'empty' || LAYOUTS[layout].needs.includes(role) || LAYOUTS[layout].takes.includes(role);

/** What follows a guess at a column's role: the option that confirms it, and what leaving the column out would do. */
export const confirmOrIgnore = (name: string, role: Role, otherwise: string): Phrase =>
  phrase`${option(specOf(role).option as OptionName, name)} confirms that, and ${option('ignoreColumns', name)} ${otherwise}`;

/** The options that would give a column one of these roles, and the one that leaves it out. `name` is quoted. */
export function adviceFor(name: string, roles: readonly Role[], more: readonly Phrase[] = []): Phrase {
  const uses = roles
    .map(specOf)
    .flatMap((spec) =>
      spec.option && spec.condition ? [phrase`${option(spec.option, name)} if ${spec.condition}`] : [],
    );
  const ways = [...more, ...uses];
  const ignoring = phrase`${option('ignoreColumns', name)} if it does not matter`;
  return ways.length === 0 ? ignoring : phrase`${joined(ways, ', ')}, or ${ignoring}`;
}
